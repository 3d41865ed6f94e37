package engine

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/dbfind/dbfind/internal/core"
)

// Criterion is met by the records that any of its arguments qualifies, as it would in [Base.DBFind].
type Criterion struct {
	Item  string
	Mode  int // 21 if 0
	AnyOf []any
}

// alternatives is a compiled Criterion.
type alternatives []core.Source

// Extract streams the keys of the records that meet all the criteria, as
// Revelation's BTREE.EXTRACT returns them, but however many there are. Each
// comes once, from one state of the database. It walks the first criterion,
// argument by argument, so put the narrowest first. An error is the last thing yielded.
func (b *Base) Extract(ctx context.Context, set string, first Criterion, others ...Criterion) iter.Seq2[RecordKey, error] {
	return func(yield func(RecordKey, error) bool) {
		stopped := false
		err := b.withWalk(set, func(tx *core.Tx, s *core.Set) (*walk, error) {
			criteria, err := b.compileAll(tx.Catalog(), s, append([]Criterion{first}, others...))
			if err != nil {
				return nil, err
			}
			return nil, extract(tx, ctx, s, criteria, func(number uint64, record string) bool {
				stopped = !yield(b.recordKey(s, number, record), nil)
				return !stopped
			})
		})
		if err != nil && !stopped {
			yield(RecordKey{}, err)
		}
	}
}

func (b *Base) compileAll(c *core.Catalog, set *core.Set, criteria []Criterion) ([]alternatives, error) {
	all := make([]alternatives, len(criteria))
	for i, criterion := range criteria {
		mode := cmp.Or(criterion.Mode, 21)
		x, err := b.indexNamed(c, set, criterion.Item, mode)
		if err != nil {
			return nil, err
		}
		all[i] = make(alternatives, len(criterion.AnyOf))
		for j, argument := range criterion.AnyOf {
			if err := b.compileAlone(&all[i][j], c, set, x, mode, argument); err != nil {
				return nil, err
			}
		}
	}
	return all, nil
}

func (a alternatives) admit(tx *core.Tx, number uint64, record string) bool {
	return slices.ContainsFunc(a, func(s core.Source) bool { return s.Admits(tx, number, record) })
}

func extract(tx *core.Tx, ctx context.Context, set *core.Set, criteria []alternatives, visit func(uint64, string) bool) error {
	for i := range criteria[0] {
		for number, err := range criteria[0][i].Numbers(ctx, tx) {
			if err != nil {
				return err
			}
			record, err := tx.Record(set, number)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			fails := func(a alternatives) bool { return !a.admit(tx, number, record) }
			if fails(criteria[0][:i]) && !slices.ContainsFunc(criteria[1:], fails) && !visit(number, record) {
				return nil
			}
		}
	}
	return nil
}
