package engine

import (
	"context"
	"errors"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

func TestDBXBeginStartsNothingOnceItsContextHasEnded(t *testing.T) {
	ended, cancel := context.WithCancel(ctx)
	cancel()
	f := shop(t)
	writer, reader, inside := f.connect(""), f.adopt(f.db.DBOpen("", 5)), f.connect("")
	check.NoError(t, inside.Begin(ctx, true))
	for _, b := range []fixture{writer, reader, inside} {
		_, err := b.DBXBegin(ended)
		is(t, err, OtherFailure)
		check.Equal(t, errors.Is(err, context.Canceled), true)
		_, err = b.DBXEnd()
		is(t, err, NoTransaction)
	}
}

func TestDBXBeginOfAReaderIsASnapshot(t *testing.T) {
	f := shop(t)
	reader := f.adopt(f.db.DBOpen("", 5))
	check.Must(reader.DBXBegin(ctx))
	f.put("customers", "E1", "NEW", 0)
	_, err := reader.DBGet(ctx, "CUSTOMERS", 7, "@;", new([]any), "E1")
	is(t, err, NoEntry)
	check.Must(reader.DBXEnd())
	check.Must(reader.DBGet(ctx, "CUSTOMERS", 7, "@;", new([]any), "E1"))
}
