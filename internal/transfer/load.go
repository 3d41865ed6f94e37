package transfer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/xlsx"
	"github.com/dbfind/dbfind/schema"
)

const (
	batchRows  = 2048
	batchBytes = 1 << 20
	// batchesAhead keeps the reader busy while the writer stalls.
	batchesAhead = 8
)

// entry is a row on its way from the reader to the writer.
type entry struct {
	record, raw string
	line        int
	fault       *fault
}

type batch struct {
	entries []entry
	binding *binding
	err     error // comes after the entries
}

// load puts the rows of a source, which it converts on another goroutine.
func (j *job) load(tx *core.Tx, from source, r *rules, bad *rejects) (loaded int64, err error) {
	var stop context.CancelFunc
	j.ctx, stop = context.WithCancel(j.ctx)
	full, empty := make(chan *batch, batchesAhead), make(chan *batch, batchesAhead+2)
	go j.newConverter(r).run(from, full, empty)
	defer func() {
		stop()
		for range full {
		}
	}()
	for b := range full {
		for i := range b.entries {
			e := &b.entries[i]
			if e.fault == nil {
				if _, err := tx.Put(j.set, e.record); err == nil {
					loaded++
					continue
				} else if e.fault = j.refusal(err, e.record, b.binding); e.fault == nil {
					return 0, err
				}
			}
			if err := bad.take(e.raw, j.explain(e.line, e.fault), e.fault.ends); err != nil {
				return 0, cmp.Or(j.ctx.Err(), err)
			}
		}
		if b.err != nil {
			return 0, b.err
		}
		empty <- b
	}
	return loaded, nil
}

func (c *converter) run(from source, full chan<- *batch, empty <-chan *batch) {
	defer close(full)
	for done := false; !done; {
		var b *batch
		select {
		case b = <-empty:
		default:
			b = &batch{}
		}
		b.entries = b.entries[:0]
		b.err, b.binding = c.fillBatch(b, from), c.binding
		if done = b.err != nil; errors.Is(b.err, io.EOF) {
			b.err = nil
		}
		c.report("importing", from)
		full <- b
	}
}

func (c *converter) fillBatch(b *batch, from source) (err error) {
	defer func() {
		if caught := recover(); caught != nil {
			err = dberr.Panic(caught)
		}
	}()
	var r row
	for size := 0; len(b.entries) < batchRows && size < batchBytes; {
		err := from.next(&r)
		if names := from.names(); c.binding == nil || len(names) > len(c.binding.names) {
			bound, err := c.bind(names)
			if err != nil {
				return err
			}
			c.binding = bound
		}
		if err != nil {
			return err
		}
		e := entry{raw: r.raw, line: r.line, fault: r.fault}
		if e.fault == nil {
			e.record, e.fault = c.record(&r)
		}
		b.entries, size = append(b.entries, e), size+len(e.raw)+len(e.record)
	}
	return c.ctx.Err()
}

// refusal returns the fault of a row that the engine refused, or nil if the failure is not the row's.
func (j *job) refusal(err error, record string, b *binding) *fault {
	e, ok := errors.AsType[*dberr.Error](err)
	if !ok || !slices.Contains([]dberr.Code{dberr.DuplicateKey, dberr.NoParent, dberr.KeyTooLong, dberr.TooLong}, e.Number) {
		return nil
	}
	columns := j.set.Layout.Lookup(e.Item)
	if at := slices.IndexFunc(j.set.ForeignKeys, func(fk schema.ForeignKey) bool { return fk.Name == e.Item }); at >= 0 {
		columns = j.set.Layout.Lookup(j.set.ForeignKeys[at].Columns[0])
	} else if at := slices.IndexFunc(j.set.Keys, func(x *index.Index) bool { return x.Name == e.Item }); at >= 0 {
		columns = []int{j.set.Keys[at].Segments[0].Column}
	} else if e.Item == schema.PrimaryKey {
		columns = j.set.Layout.Lookup(j.set.Key)
	}
	if len(columns) == 0 || b.sources[columns[0]] < 0 {
		return faultOf(err)
	}
	at := b.sources[columns[0]]
	return faultOf(err).in(at, b.names[at], j.set.Layout.Value(record, columns[0]).String())
}

// explain gives a fault its place, without the name of the file.
func (j *job) explain(line int, f *fault) error {
	place, column := fmt.Sprintf("line %d", line), fmt.Sprint(f.column)
	switch j.format {
	case Fixed:
		place = fmt.Sprintf("record %d", line)
	case Workbook:
		place, column = fmt.Sprintf("row %d", line), xlsx.ColumnName(max(0, f.column-1))
	}
	switch {
	case f.column == 0:
		return fmt.Errorf("%s: %s", place, f.reason)
	case j.format == JSON || j.format == JSONLines:
		column = f.name
	case f.name != "":
		column += " (" + f.name + ")"
	}
	return fmt.Errorf("%s, column %s, value %s: %s", place, column, dberr.Quote(f.value), f.reason)
}
