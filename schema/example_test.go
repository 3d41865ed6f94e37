package schema_test

import (
	"fmt"
	"log"

	"github.com/dbfind/dbfind/schema"
)

func Example() {
	s, err := schema.Parse(`
		Begin Data Base Shop;
		Items: Stock#, X8;  Unit-Price, P8;  Sold, 2I2;
		Sets:
		  N: Product-List, M /Indexed;
		  E: Stock#(0), Unit-Price, Sold;
		  C: 500;
		End.`)
	if err != nil {
		log.Fatal(err)
	}
	products := s.Set("product-list")
	fmt.Println("table", products.Table)
	for _, item := range products.Items {
		fmt.Println(item.Name, item.Count, item.Type, item.Type.Size())
	}
	// Output:
	// table product_list
	// STOCK# 1 X8 8
	// UNIT-PRICE 1 P8 4
	// SOLD 2 I2 4
}

func ExampleParse_error() {
	_, err := schema.Parse("BEGIN DATA BASE SHOP;\nITEMS: CITY, X15;")
	fmt.Println(err)
	// Output: Error 1064 (42000): line 2, column 14: CITY: an item must fill whole halfwords; write X16
}
