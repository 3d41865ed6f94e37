package translate

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/recordnumber"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/internal/wildcard"
	"github.com/dbfind/dbfind/schema"
)

var columnTypes = []schema.Type{
	{Kind: schema.X, Length: 4}, {Kind: schema.X, Length: 4}, {Kind: schema.X, Length: 4, Charset: schema.Roman8}, {Kind: schema.B, Length: 2},
	{Kind: schema.Char, Length: 3}, {Kind: schema.Char, Length: 3, CaseBlind: true}, {Kind: schema.VarChar, Length: 3},
	{Kind: schema.VarChar, Length: 3, CaseBlind: true}, {Kind: schema.VarBinary, Length: 3},
	{Kind: schema.I, Length: 1}, {Kind: schema.Uint, Length: 1}, {Kind: schema.Z, Length: 2}, {Kind: schema.P, Length: 4, Scale: 1},
	{Kind: schema.E, Length: 2}, {Kind: schema.R, Length: 4}, {Kind: schema.Decimal, Length: 3, Scale: 1},
}

// trial is a random set of two columns with one index, and a random query.
type trial struct {
	*rand.Rand
	*question
	alphabet []string
	records  []string
}

func pick[T any](r *trial, choices ...T) T { return choices[r.IntN(len(choices))] }

func (r *trial) text(extra ...string) value.Value {
	var b strings.Builder
	for range r.IntN(5) {
		b.WriteString(pick(r, slices.Concat(r.alphabet, extra)...))
	}
	return value.NewText(b.String())
}

func (r *trial) value(t schema.Type) value.Value {
	switch {
	case r.IntN(15) == 0:
		return value.Value{}
	case codec.Domain(t).Kind.IsString():
		return r.text()
	}
	number, _ := value.ParseNumber(pick(r, "0", "1", "1", "2", "-1", "0.1", "1.5", "1.55", "99", "-99", "255", "32767", "-32768", "1e40"))
	return number
}

func newTrial(seed uint64) *trial {
	r := &trial{Rand: rand.New(rand.NewPCG(seed, 0))}
	r.alphabet = []string{"a", "a", "b", " ", pick(r, "A", "\x00", "\x1f", "é", "中", "1"), pick(r, "a", "b", "@", "?", "#", "<", ">", "=")}
	set, x := &schema.Set{Kind: schema.Detail}, schema.Index{Name: "x", SkipEmpty: r.IntN(10) == 0}
	for _, name := range []string{"a", "b"} {
		t := pick(r, columnTypes...)
		segment := schema.Segment{Item: name, Descending: r.IntN(8) == 0}
		if codec.Domain(t).Kind.IsString() && r.IntN(8) == 0 {
			if segment.Start, segment.Size = 1, 1; t.Size() > 0 {
				segment.Start += r.IntN(2)
			}
		}
		set.Items = append(set.Items, schema.Item{Name: name, Count: 1, Type: t, Nullable: r.IntN(5) == 0})
		x.Segments = append(x.Segments, segment)
	}
	if x.Segments = x.Segments[:1+r.IntN(2)]; r.IntN(4) == 0 {
		set.Kind, set.Key, set.Indexed, set.Items[0].Nullable = schema.Manual, "a", true, false
	} else {
		set.Indexes = []schema.Index{x}
	}
	r.question = ask(&schema.Schema{}, set, r.alphabet[4][0] >= 0x80)
	for range 60 {
		fields := make([]codec.Field, 2)
		for i, column := range r.Layout.Columns {
			var err error
			if fields[i], err = column.Encode(r.value(column.Type)); err != nil || fields[i].Null && !column.Item.Nullable {
				fields[i] = codec.Field{Bytes: codec.Zero(column.Type)}
			}
		}
		r.records = append(r.records, check.Must(r.Layout.Record(fields)))
	}
	for range 1 + r.IntN(2) {
		r.Where = append(r.Where, r.condition(2))
	}
	for column := range r.IntN(3) {
		r.Order = append(r.Order, Order{column, r.IntN(2) == 0})
	}
	r.Count = r.Order == nil && r.IntN(2) == 0
	return r
}

func (r *trial) condition(depth int) Condition {
	column := pick(r, 0, 0, 1)
	t := r.Layout.Columns[column].Type
	switch n := r.IntN(12); {
	case depth > 0 && n < 2:
		return Or{r.condition(depth - 1), r.condition(depth - 1)}
	case depth > 0 && n < 3:
		return And{r.condition(depth - 1), r.condition(depth - 1)}
	case depth > 0 && n < 4:
		return Not{r.condition(depth - 1)}
	case n == 4 && r.IntN(2) == 0:
		return IsNull{column}
	case n < 8 && codec.Domain(t).Kind.IsString():
		return Like{column, r.operand(r.text("%", "%", "%", "_", "_")), r.operand(value.NewText(""))}
	default:
		return Compare{column, pick[syntax.Comparator](r, "=", "=", "=", "<>", "<", "<=", ">", ">=", "<=>"), r.operand(r.value(t))}
	}
}

// truth is 1, -1, or 0 for NULL.
func (r *trial) truth(c Condition, record string) int {
	truthOf := map[bool]int{true: 1, false: -1}
	switch c := c.(type) {
	case And:
		all := 1
		for _, term := range c {
			all = min(all, r.truth(term, record))
		}
		return all
	case Or:
		return max(r.truth(c[0], record), r.truth(c[1], record))
	case Not:
		return -r.truth(c.Condition, record)
	case IsNull:
		return truthOf[r.Layout.Value(record, c.Column).IsNull()]
	case Like:
		v, domain := r.Layout.Value(record, c.Column), codec.Domain(r.Layout.Columns[c.Column].Type)
		text, pattern := v.String(), r.Operands[c.Pattern].String()
		if domain.CaseBlind {
			text, pattern = value.Fold(text), value.Fold(pattern)
		}
		if !v.IsNull() {
			return truthOf[wildcard.Like(pattern, "").Match(text, domain.Kind == value.Text)]
		}
	case Compare:
		v, domain := r.Layout.Value(record, c.Column), codec.Domain(r.Layout.Columns[c.Column].Type)
		constant := check.Must(domain.Coerce(r.Operands[c.Operand]))
		order := value.Compare(v, constant, domain.Collation)
		if c.Op == syntax.NullSafeEqual {
			return truthOf[order == 0]
		}
		if !v.IsNull() && !constant.IsNull() {
			return truthOf[strings.Contains(string(c.Op), []string{"<", "=", ">"}[order+1])]
		}
	}
	return 0
}

// run returns the positions of the records that a plan keeps, in the order that it reads them.
func (r *trial) run(p Plan) (kept []int) {
	var entries []string
	for i, record := range r.records {
		if key, _ := p.Index.AppendKey(nil, record); !p.Index.SkipEmpty || string(key) != p.Index.EmptyKey() {
			entries = append(entries, string(p.Index.CompleteEntry(key, record, uint64(i))))
		}
	}
	if slices.Sort(entries); p.Backward {
		slices.Reverse(entries)
	}
	var filter And
	for i, term := range r.Where {
		if !p.Settled[i] {
			filter = append(filter, term)
		}
	}
	for _, call := range p.Calls {
		if call.Calculated {
			call.Mode = 10
		}
		search := check.Must(p.Index.Compile(call.Mode, call.Argument, index.Settings{BTreeMode1: true, Wildcard: 'a'}))
		if relation := max(call.Mode, -call.Mode) / 100; relation > 0 && p.Ordered && search.FromEnd != p.Backward {
			continue // the pointer is at the other end
		}
		if call.Until != nil {
			search = search.Within(*call.Until)
		}
		for _, f := range p.OnKey {
			search.Like(f.Segment, f.Pattern, f.Negated)
		}
		for _, entry := range entries {
			if at := int(recordnumber.Of(entry)); search.Contains([]byte(entry)) && r.truth(filter, r.records[at]) > 0 {
				kept = append(kept, at)
			}
		}
	}
	return kept
}

func (r *trial) compareRows(a, b int) (order int) {
	for _, o := range r.Order {
		collation := codec.Domain(r.Layout.Columns[o.Column].Type).Collation
		own := value.Compare(r.Layout.Value(r.records[a], o.Column), r.Layout.Value(r.records[b], o.Column), collation)
		order = cmp.Or(order, map[bool]int{false: own, true: -own}[o.Descending])
	}
	return order
}

func (r *trial) String() string {
	var operands []string
	for _, v := range r.Operands {
		operands = append(operands, fmt.Sprintf("%q", v))
	}
	text := fmt.Sprintf("%+v\n%#v\n%v\n%v\n%q", r.Indexes[0].Segments, r.Where, operands, r.Order, r.answer())
	return strings.ReplaceAll(text, "translate.", "")
}

func TestAnIndexNeverChangesAnAnswer(t *testing.T) {
	seeds, planned, points := uint64(10_000), uint64(0), 0
	if testing.Short() {
		seeds = 1000
	}
	for seed := range seeds {
		r := newTrial(seed)
		var want []int
		for i, record := range r.records {
			if r.truth(r.Where, record) > 0 {
				want = append(want, i)
			}
		}
		translator := New(r.Query)
		plans := translator.Plans(r.Facts)
		if point := new(Plan); translator.Point(&r.Facts, point, new([1]Call)) {
			if points++; len(plans[0].Calls) > 0 && !slices.Equal(point.Calls, plans[0].Calls) {
				t.Errorf("seed %d: the short cut calls %v, and the long way %v\n%s", seed, point.Calls, plans[0].Calls, r)
			}
			plans = append(plans, *point)
		}
		for _, p := range plans {
			planned++
			got := r.run(p)
			if p.Ordered && !slices.IsSortedFunc(got, r.compareRows) {
				t.Errorf("seed %d: the rows are out of order\n%s", seed, r)
			}
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Errorf("seed %d: got the rows %v, want %v\n%s", seed, got, want, r)
			}
		}
	}
	if planned < seeds/2 || points == 0 {
		t.Errorf("only %d of %d queries used their index, and %d the short cut", planned, seeds, points)
	}
}
