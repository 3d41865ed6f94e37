package engine

import (
	"cmp"
	"context"
	"iter"
	"reflect"

	"github.com/dbfind/dbfind/internal/core"
)

// Entries is a DBFIND and the loop of DBGETs that follows it. It yields each
// entry that qualifies as a T: a struct, or a []any or []byte of all items.
// After modes 4nn and 5nn it goes backward, as their pointer suggests.
//
// The entry is the set's current record, so the loop may update or delete it.
// The working set is the loop's own, so it may also find in the same set, though
// that moves the current record. An error is the last thing yielded; that
// nothing qualifies is none.
func Entries[T any](ctx context.Context, b *Base, set string, mode int, item string, argument any) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		if err := checkEntryType[T](); err != nil {
			_, err = Status{}.after(err)
			yield(*new(T), err)
			return
		}
		var w *walk
		err := b.withWalk(set, func(tx *core.Tx, s *core.Set) (_ *walk, err error) {
			var selected selection
			if err = b.find(&selected, tx, s, mode, item, argument); err == nil {
				w, err = b.walkOf(ctx, tx, &selected, mode)
			}
			return w, err
		})
		// Closing fails only if reading has, which is reported.
		defer func() { _ = w.close() }()
		var list itemList
		for more := true; more; {
			var entry T
			if err == nil {
				more, err = b.nextEntry(ctx, w, &list, &entry)
			}
			if err != nil {
				_, err = Status{}.after(err)
				yield(entry, err)
				return
			}
			more = more && yield(entry, nil)
		}
	}
}

func checkEntryType[T any]() error {
	if t := reflect.TypeFor[T](); t.Kind() != reflect.Struct && t != reflect.TypeFor[[]any]() && t != reflect.TypeFor[[]byte]() {
		return badBuffer("Entries cannot yield a %s; give it a struct type, []any or []byte", t)
	}
	return nil
}

func (b *Base) nextEntry(ctx context.Context, w *walk, list *itemList, buffer any) (more bool, err error) {
	err = b.reading(func(tx *core.Tx) error {
		set := tx.Catalog().SetWithID(w.set.ID)
		if set == nil {
			return missed(BadSet, w.set)
		}
		text := "@;"
		if reflect.TypeOf(buffer).Elem().Kind() == reflect.Struct {
			text = ""
		}
		items, err := b.bind(tx.Catalog(), set, list, text, buffer, true)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		f, err := b.advance(ctx, w, tx, set, heading{backward: w.search.FromEnd})
		if more = f.number != 0; !more {
			return err
		}
		p := b.positionIn(set)
		p.last, p.hasCurrent = Status{Record: f.number}, true
		_, err = items.receive(f.record)
		return err
	})
	return more, err
}
