package engine

import (
	"cmp"
	"context"
	"encoding/binary"
	"reflect"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// DBGet reads the listed items of an entry into a buffer, and makes it the current record. The modes are:
//
//	1       the current record again
//	2, 3    the next and the previous by record number
//	4       the record whose number is the argument
//	5, 6    the next and the previous of the chain or working set
//	7, 8    the master entry whose key is the argument
//	15, 16  as 5 and 6, but on to the ends of the index
//
// The list is "@;" for all items, "*;" for the set's last list, "0;" for none,
// or names between commas. The buffer is one of:
//
//   - a []byte or *[]byte, for the items' bytes as IMAGE has them;
//   - a *[]any for their values, or a []any of pointers to receive those;
//   - a pointer to a struct, whose fields are named as the items are, or tagged
//     `image:"ITEM-NAME"`. An empty list then stands for all its fields.
func (b *Base) DBGet(ctx context.Context, set string, mode int, list string, buffer, argument any) (Status, error) {
	status := Status{call: dbGet, mode: mode}
	err := b.reading(func(tx *core.Tx) error {
		s, err := b.setNamed(tx.Catalog(), set)
		if err != nil {
			return err
		}
		p := b.positionIn(s)
		status.Record = p.last.Record
		items, err := b.bind(tx.Catalog(), s, &p.list, list, buffer, true)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		record, err := b.get(ctx, tx, s, mode, argument)
		if err != nil {
			return err
		}
		status = p.last
		status.call, status.mode = dbGet, mode
		status.Length, err = items.receive(record)
		return err
	})
	return status.after(err)
}

func (b *Base) get(ctx context.Context, tx *core.Tx, set *core.Set, mode int, argument any) (record string, err error) {
	p, number := b.positionIn(set), uint64(0)
	switch mode {
	case 1:
		return p.current(tx, set)
	case 2, 3:
		number, record, err = readSerial(tx, set, p.last.Record, mode == 3)
	case 4:
		number, record, err = readDirected(tx, set, argument)
	case 5, 6, 15, 16:
		return b.chained(ctx, tx, set, heading{backward: mode%2 == 0, beyond: mode > 6})
	case 7, 8:
		number, record, err = b.calculated(tx, set, argument)
	default:
		err = badMode("DBGET has no mode %d; use 1 to 8, 15 or 16", mode)
	}
	if err != nil {
		return "", err
	}
	at, err := locate(tx, set, b.currentPath(set), number, record)
	if err != nil {
		return "", err
	}
	return record, p.jumpTo(at)
}

// missed is the error of a read that found no entry.
func missed(c Condition, set *core.Set) error {
	return &Error{Number: dberr.DoesNotExist, SQLState: "02000", Condition: c, Set: set.Table, Message: set.Name + ": " + c.Text()}
}

func (p *position) current(tx *core.Tx, set *core.Set) (record string, err error) {
	if p.hasCurrent {
		record, err = tx.Record(set, p.last.Record)
	}
	if record == "" && err == nil {
		err = dberr.In(dberr.Image(NoEntry, dberr.DoesNotExist, "%s has no current record, or it has been deleted; read one with DBGET", set.Name), set.Table, "")
	}
	return record, err
}

func readSerial(tx *core.Tx, set *core.Set, from uint64, backward bool) (uint64, string, error) {
	end := EndOfFile
	if backward {
		end = BeginningOfFile
	}
	if backward && from == 0 {
		tally, err := tx.Tally(set)
		if from = tally.LastNumber + 1; err != nil {
			return 0, "", err
		}
	}
	number, record, err := tx.Serial(set, from, backward)
	if number == 0 && err == nil {
		err = missed(end, set)
	}
	return number, record, err
}

func readDirected(tx *core.Tx, set *core.Set, argument any) (uint64, string, error) {
	v, err := valueOf(reflect.ValueOf(argument))
	if bytes := v.String(); v.Kind() == value.Bytes && len(bytes) == 4 {
		v = value.NewInt(int64(int32(binary.BigEndian.Uint32([]byte(bytes)))))
	}
	switch {
	case err != nil || v.Kind() != value.Int && v.Kind() != value.Uint:
		return 0, "", badArgument("DBGET mode 4 takes a record number; pass an integer, or its four bytes")
	case v.Sign() <= 0:
		return 0, "", missed(DirectedBeginning, set)
	}
	record, err := tx.Record(set, v.Uint())
	if record != "" || err != nil {
		return v.Uint(), record, err
	}
	tally, err := tx.Tally(set)
	switch {
	case err != nil:
		return 0, "", err
	case v.Uint() > max(tally.LastNumber, uint64(set.Capacity.Maximum)):
		return 0, "", missed(DirectedEnd, set)
	default:
		return 0, "", missed(NoEntry, set)
	}
}

func (b *Base) calculated(tx *core.Tx, set *core.Set, argument any) (uint64, string, error) {
	if set.Kind == schema.Detail {
		return 0, "", badMode("DBGET modes 7 and 8 read a master, and %s is a detail; use DBFIND and mode 5", set.Name)
	}
	x, err := b.indexNamed(tx.Catalog(), set, set.Key, 10)
	if err != nil {
		return 0, "", err
	}
	key, err := argumentBytes(x, 10, argument)
	if err != nil {
		return 0, "", dberr.In(err, set.Table, x.Name)
	}
	number, record, err := tx.Calculated(set, key)
	if number == 0 && err == nil {
		return 0, "", missed(NoEntry, set)
	}
	return number, record, err
}

var ends = map[heading]Condition{
	{}: EndOfChain, {backward: true}: BeginningOfChain, {beyond: true}: EndOfFile, {backward: true, beyond: true}: BeginningOfFile,
}

func (b *Base) chained(ctx context.Context, tx *core.Tx, set *core.Set, h heading) (string, error) {
	p := b.positionIn(set)
	if h.beyond && (p.walk == nil || p.walk.search.Method == index.Chain || p.walk.chosen != nil) {
		return "", dberr.In(dberr.Image(NoWorkingSet, dberr.BadArgument,
			"DBGET modes 15 and 16 go on from a DBFIND on one ordered index or B-tree of %s; make one first", set.Name), set.Table, "")
	}
	if t := set.TreeIn(p.anchorSpace); p.walk == nil && t != nil {
		chain := t.All().Within(store.Prefixed(p.anchor.Key()))
		chain.Method = index.Chain
		p.walk = b.newWalk(tx.Snapshot(), set, t, chain)
		p.walk.moveTo(p.anchor.Text)
	}
	if p.walk == nil {
		return "", missed(ends[h], set)
	}
	f, err := b.advance(ctx, p.walk, tx, set, h)
	if err != nil {
		return "", err
	}
	if f.number == 0 {
		return "", missed(ends[h], set)
	}
	if set.Kind != schema.Detail || p.walk.search.Method == index.TPI {
		f.tree = nil
	}
	at, err := locate(f.tx, set, f.tree, f.number, f.record)
	p.last, p.hasCurrent = at.status, true
	return f.record, err
}
