package index_test

import (
	"fmt"
	"log"

	"github.com/dbfind/dbfind/index"
)

func ExampleStructured() {
	argument, err := index.Structured{Operator: index.Between, First: "JONES ", Second: "SMITH "}.Bytes()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q\n", argument)
	// Output: "[]\x00\x00\x00\x06\x00\x06JONES SMITH "
}
