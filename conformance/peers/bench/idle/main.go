// Command idle opens a database, reads a row, prints how long that took, and waits for its memory to be measured.
package main

import (
	"cmp"
	"database/sql"
	"fmt"
	"log"
	"os"
	"time"

	_ "github.com/dbfind/dbfind/driver"
)

func main() {
	start := time.Now()
	db, err := sql.Open("dbfind", os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	var note string
	err = db.QueryRow("SELECT note FROM sale WHERE sale_no = 1").Scan(&note)
	fmt.Print(time.Since(start))
	time.Sleep(time.Second)
	if err = cmp.Or(err, db.Close()); err != nil {
		log.Fatal(err)
	}
}
