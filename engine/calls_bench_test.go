package engine

import (
	"fmt"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

func BenchmarkCalls(b *testing.B) {
	db := check.Must(Open(Memory, Options{}))
	base := check.Must(db.Connect(""))
	defer func() { check.NoError(b, base.Close()); check.NoError(b, db.Close()) }()
	check.NoError(b, base.DBSchema(ctx, shopSchema))
	const customers = 100
	put := func(i int) {
		check.Must(base.DBPut(ctx, "SALES", "CUST#,DAY,AMOUNT;", []any{i % customers, i % 365, i % 9999}))
	}
	check.Must(base.DBXBegin(ctx))
	for i := range customers {
		check.Must(base.DBPut(ctx, "CUSTOMERS", "CUST#;", []any{i}))
	}
	for i := range 100 * customers {
		put(i)
	}
	check.Must(base.DBXEnd())
	buffer := make([]byte, 22)
	for _, mode := range []int{2, 5} {
		b.Run(fmt.Sprint("DBGET ", mode), func(b *testing.B) {
			for b.Loop() {
				if _, err := base.DBGet(ctx, "SALES", mode, "@;", buffer, nil); err != nil {
					check.Must(base.DBFind(ctx, "SALES", 21, "CUST#", "@"))
				}
			}
		})
	}
	b.Run("DBGET 7", func(b *testing.B) {
		for b.Loop() {
			check.Must(base.DBGet(ctx, "CUSTOMERS", 7, "@;", buffer, "42"))
		}
	})
	b.Run("DBPUT", func(b *testing.B) {
		check.Must(base.DBXBegin(ctx))
		for i := 0; b.Loop(); i++ {
			put(i)
		}
		check.Must(base.DBXUndo())
	})
}
