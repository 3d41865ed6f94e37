package engine_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/index"
)

const orders = `BEGIN DATA BASE ORDERS;
ITEMS:  CUSTOMER, X8;  PRODUCT, X8;  QUANTITY, I1;
IITEMS: I-PRODUCT = PRODUCT;
SETS:
  NAME: CUSTOMERS, AUTOMATIC /INDEXED;  ENTRY: CUSTOMER(1);
  NAME: SALES, DETAIL;  ENTRY: CUSTOMER(CUSTOMERS), PRODUCT, QUANTITY;  INDEX: I-PRODUCT;
END.`

type Sale struct {
	Customer, Product string
	Quantity          int
}

var ctx = context.Background()

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func openOrders() (base *engine.Base, done func()) {
	db := must(engine.Open(engine.Memory, engine.Options{}))
	base = must(db.DBOpen(";", 3))
	if err := base.DBSchema(ctx, orders); err != nil {
		log.Fatal(err)
	}
	for _, sale := range []Sale{{"SMITH", "GOLD", 3}, {"JONES", "GELD", 1}, {"SMALL", "TIN", 7}, {"SMITH", "TIN", 2}} {
		must(base.DBPut(ctx, "SALES", "@;", sale))
	}
	return base, func() {
		if err := errors.Join(base.Close(), db.Close()); err != nil {
			log.Fatal(err)
		}
	}
}

func Example() {
	base, done := openOrders()
	defer done()

	status := must(base.DBFind(ctx, "SALES", 1, "CUSTOMER", "SMITH"))
	fmt.Println(must(status.Halfwords()))
	for {
		var sale Sale
		status, err := base.DBGet(ctx, "SALES", 5, "@;", &sale, nil)
		if errors.Is(err, engine.EndOfChain) {
			break
		}
		fmt.Println(must(status, err).Record, sale)
	}
	// Output:
	// [0 0 0 0 0 2 0 4 0 1]
	// 1 {SMITH GOLD 3}
	// 4 {SMITH TIN 2}
}

func ExampleEntries() {
	base, done := openOrders()
	defer done()

	for sale, err := range engine.Entries[Sale](ctx, base, "SALES", 21, "I-PRODUCT", "G?LD") {
		if err != nil {
			log.Fatal(err)
		}
		sale.Quantity *= 10
		must(base.DBUpdate(ctx, "SALES", "QUANTITY;", sale))
		fmt.Println(sale)
	}
	// Output:
	// {JONES GELD 10}
	// {SMITH GOLD 30}
}

func ExampleCompare() {
	base, done := openOrders()
	defer done()

	status := must(base.DBFind(ctx, "SALES", 4, "CUSTOMER", engine.Compare(index.Between, "K", "T")))
	buffer := make([]byte, 10)
	must(base.DBGet(ctx, "SALES", 5, "CUSTOMER,QUANTITY;", buffer, nil))
	fmt.Printf("%d entries, the first %q\n", status.Count, buffer)
	// Output: 3 entries, the first "SMALL   \x00\a"
}

func ExampleBase_DBLock() {
	base, done := openOrders()
	defer done()

	must(base.DBLock(ctx, 5, engine.Lock{Set: "SALES", Item: "CUSTOMER", Operator: "=", Value: "JONES"}))
	must(base.DBXBegin(ctx))
	status := must(base.DBPut(ctx, "SALES", "@;", Sale{"JONES", "LEAD", 5}))
	must(base.DBXEnd())
	must(base.DBUnlock())
	fmt.Println("record", status.Record, "in a chain of", status.Count)
	// Output: record 5 in a chain of 2
}

func ExampleCursor() {
	base, done := openOrders()
	defer done()

	c := must(base.Cursor(ctx, "SALES", "I-PRODUCT"))
	for more := c.Seek("GO"); more; more = c.Next() {
		fmt.Println("record", c.Record())
	}
	if err := errors.Join(c.Err(), c.Close()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// record 1
	// record 3
	// record 4
}

func ExampleCursor_Read() {
	base, done := openOrders()
	defer done() // which closes the cursor too

	c := must(base.Cursor(ctx, "SALES", "CUSTOMER"))
	page := must(c.Read(2, "SM"))
	fmt.Println(page.Found, page.Values)
	fmt.Println(must(c.Resume(2, page.Next)).Values)
	// Output:
	// false [{[SMALL] [{3 <nil>}]} {[SMITH] [{1 <nil>}]}]
	// [{[SMITH] [{4 <nil>}]}]
}
