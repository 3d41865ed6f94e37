package engine

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/sqlname"
	"github.com/dbfind/dbfind/schema"
)

const nameHalfwords = 8

// inquiry is one DBINFO call.
type inquiry struct {
	*Base
	halfwordWriter
	tx        *core.Tx
	catalog   *core.Catalog
	qualifier string
}

// DBInfo describes the database as far as the user class may know it: items in
// modes 101 to 104, B-tree flags in 113, sets in 201 to 205 and 209, paths in
// 301 and 302, critical item update in 502, and indexes in 801 to 834. The
// qualifier is a name or a number. Go programs can call [Base.Schema] instead.
func (b *Base) DBInfo(qualifier string, mode int) (Halfwords, Status, error) {
	q := inquiry{Base: b, qualifier: bare(qualifier)}
	return q.outcome(dbInfo, mode, b.reading(func(tx *core.Tx) error {
		q.tx, q.catalog = tx, tx.Catalog()
		return q.answer(mode)
	}))
}

func (w *halfwordWriter) outcome(call intrinsic, mode int, err error) (Halfwords, Status, error) {
	status, err := Status{call: call, mode: mode, Length: len(w.words)}.after(cmp.Or(err, w.err))
	if err != nil {
		return nil, status, err
	}
	return w.words, status, nil
}

func (q *inquiry) answer(mode int) error {
	switch mode {
	case 101, 102, 204:
		return q.aboutItem(mode)
	case 103:
		q.addList(q.itemNumbers(nil))
	case 113:
		q.bTreeFlags()
	case 203:
		q.addList(q.setNumbers(q.catalog.Sets))
	case 104, 201, 202, 205, 209, 301, 302, 814, 831, 832:
		return q.aboutSet(mode)
	case 502:
		q.add(map[schema.CriticalUpdate]int{schema.CriticalAllowed: 1, schema.CriticalOn: 2}[q.catalog.Schema.Flags.CriticalUpdate])
		q.addFlags(q.updatesCritical(q.catalog))
	default:
		return q.aboutIndexing(mode)
	}
	return nil
}

func (q *inquiry) bTreeFlags() {
	const highestVersion = 1
	stored, own, trees := q.catalog.Schema.Flags, q.settings(q.catalog), 0
	for _, set := range q.catalog.Sets {
		if set.Indexed {
			trees++
		}
	}
	q.addFlags(stored.BTreeMode1)
	q.add(int(cmp.Or(stored.Wildcard, '@')), highestVersion, trees)
	q.addFlags(own.BTreeMode1)
	q.add(int(own.Wildcard))
	q.fill(16)
}

// signed makes a number negative where the caller may write.
func (q *inquiry) signed(number int, writable bool) int {
	if writable && q.mode < firstReader {
		return -number
	}
	return number
}

// readers returns those of an item's sets in which the class may read it, and whether it may change it in any.
func (q *inquiry) readers(item shared) (sets []*core.Set, writable bool) {
	for _, set := range item.sets {
		if column := set.ColumnsOf(item.Name)[0]; q.caller.Class.MayReadColumn(set, column) {
			sets, writable = append(sets, set), writable || q.caller.Class.MayUpdateColumn(set, column)
		}
	}
	return sets, writable
}

// itemNumbers lists the readable items of a set in the order of its entry, or those of all sets if it is nil.
func (q *inquiry) itemNumbers(set *core.Set) (numbers []int) {
	all := itemsOf(q.catalog)
	add := func(number int, item shared) {
		if sets, writable := q.readers(item); sets != nil {
			numbers = append(numbers, q.signed(number, writable))
		}
	}
	if set == nil {
		for i, item := range all {
			add(i+1, item)
		}
		return numbers
	}
	for _, item := range set.Items {
		add(numberIn(all, set, item.Name), shared{Name: item.Name, sets: []*core.Set{set}})
	}
	return numbers
}

// qualified returns the place in all of what the qualifier names or numbers, or -1.
func (q *inquiry) qualified(all []shared, offset int) int {
	at := slices.IndexFunc(all, func(s shared) bool { return strings.EqualFold(s.Name, q.qualifier) })
	if at < 0 {
		at = slices.IndexFunc(all, func(s shared) bool { return strings.EqualFold(sqlname.Of(s.Name), q.qualifier) })
	}
	if s, ok := numbered(all, q.qualifier, offset); at < 0 && ok && len(s.sets) > 0 {
		return numberIn(all, s.sets[0], s.Name) - 1
	}
	return at
}

func (q *inquiry) unknown(what string) error {
	return dberr.Image(BadSet, dberr.DoesNotExist, "%s has no %s %s that this user class may read; check the name and the password",
		q.catalog.Name, what, dberr.Quote(q.qualifier))
}

func (q *inquiry) aboutItem(mode int) error {
	all := itemsOf(q.catalog)
	at := q.qualified(all, 0)
	if at < 0 {
		return q.unknown("item")
	}
	switch sets, writable := q.readers(all[at]); {
	case sets == nil:
		return q.unknown("item")
	case mode == 101:
		q.add(q.signed(at+1, writable))
	case mode == 102:
		q.describeItem(all[at].Name, all[at].item.Type, all[at].item.Count)
	default:
		q.addList(q.setNumbers(sets))
	}
	return nil
}

func (q *inquiry) describeItem(name string, t schema.Type, count int) {
	q.addText(name, nameHalfwords)
	q.addType(t)
	q.add(count, 0, 0)
}

// addType adds a letter and a length: for a type of SQL, those of the IMAGE type that holds the same bytes.
func (q *inquiry) addType(t schema.Type) {
	switch size := t.Size(); {
	case len(t.Kind) == 1:
	case t.Kind == schema.Decimal:
		t = schema.Type{Kind: schema.P, Length: 2 * size}
	case size == 0 && t.Kind != schema.VarBinary:
		t = schema.Type{Kind: schema.X}
	case size == 0 || size%2 == 1:
		t = schema.Type{Kind: schema.B, Length: size}
	case t.Unsigned():
		t = schema.Type{Kind: schema.K, Length: size / 2}
	default:
		t = schema.Type{Kind: schema.I, Length: size / 2}
	}
	q.addText(string(t.Kind), 1)
	q.add(t.Length)
}
