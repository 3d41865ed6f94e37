package driver_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log"

	"github.com/dbfind/dbfind/driver"
	"github.com/dbfind/dbfind/engine"
)

func Example() {
	db, err := sql.Open("dbfind", ":memory:")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = db.Close() }()
	if _, err := db.Exec(`
		CREATE TABLE customer (id INT PRIMARY KEY, name VARCHAR(30), INDEX by_name (name));
		INSERT INTO customer VALUES (1, 'SMITH'), (2, 'JONES')`); err != nil {
		log.Fatal(err)
	}

	var name string
	if err := db.QueryRow("SELECT name FROM customer WHERE DBFIND(by_name, ?)", "S?I@").Scan(&name); err != nil {
		log.Fatal(err)
	}
	fmt.Println(name)

	_, err = db.Exec("INSERT INTO customer VALUES (?, ?)", 2, "BROWN")
	if e, ok := errors.AsType[*driver.Error](err); ok {
		fmt.Println(e.Number, int(e.Condition), e.Set)
	}
	// Output:
	// SMITH
	// 1062 43 customer
}

func ExampleWithBase() {
	ctx := context.Background()
	db, err := sql.Open("dbfind", ":memory:")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = db.Close() }()
	if _, err := db.Exec(`
		CREATE TABLE customer (id INT PRIMARY KEY, name VARCHAR(30), INDEX by_name (name));
		INSERT INTO customer VALUES (1, 'SMITH'), (2, 'JONES'), (3, 'SMYTHE')`); err != nil {
		log.Fatal(err)
	}

	conn, err := db.Conn(ctx)
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	if err := driver.WithBase(conn, func(base *engine.Base) error {
		status, err := base.DBFind(ctx, "customer", 1, "by_name", "SM?TH@")
		fmt.Println(status.Count, "entries")
		return err
	}); err != nil {
		log.Fatal(err)
	}
	// Output: 2 entries
}
