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
	for _, column := range schema.NewLayout(products).Columns {
		fmt.Println(column.Name, column.Type, column.Type.SQL())
	}
	// Output:
	// table product_list
	// stock# X8 CHAR(8)
	// unit_price P8 DECIMAL(7,0)
	// sold_1 I2 INT
	// sold_2 I2 INT
}

func ExampleParse_error() {
	_, err := schema.Parse("BEGIN DATA BASE SHOP;\nITEMS: CITY, X15;")
	fmt.Println(err)
	// Output: Error 1064 (42000): line 2, column 14: CITY: an item must fill whole halfwords; write X16
}
