package server_test

import (
	"context"
	"database/sql"
	"fmt"
	"log"
	"log/slog"

	_ "github.com/go-sql-driver/mysql"

	_ "github.com/dbfind/dbfind/driver"
	"github.com/dbfind/dbfind/driver/server"
)

func Example() {
	ctx := context.Background()
	db, err := sql.Open("dbfind", ":memory:")
	if err != nil {
		log.Fatal(err)
	}
	if _, err := db.Exec("CREATE TABLE sale (amount DECIMAL(8,2)); INSERT INTO sale VALUES (10.50), (4)"); err != nil {
		log.Fatal(err)
	}

	reports, err := server.Start(ctx, db, server.Config{
		Address: "127.0.0.1:0",
		Logins:  []server.Login{{User: "reports", Password: "from-your-secrets"}},
		Logger:  slog.New(slog.DiscardHandler),
	})
	if err != nil {
		log.Fatal(err)
	}

	// Any MySQL client can now read the live data.
	tool, err := sql.Open("mysql", "reports:from-your-secrets@tcp("+reports.Addr().String()+")/")
	if err != nil {
		log.Fatal(err)
	}
	var total string
	if err := tool.QueryRow("SELECT SUM(amount) FROM sale").Scan(&total); err != nil {
		log.Fatal(err)
	}
	fmt.Println(total)

	fmt.Println(tool.Close(), reports.Shutdown(ctx), db.Close())
	// Output:
	// 14.50
	// <nil> <nil> <nil>
}
