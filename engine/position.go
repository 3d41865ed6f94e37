package engine

import (
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/schema"
)

// position is a caller's place in one set.
type position struct {
	last       Status // of the call that made a record current; a serial read goes on from that
	hasCurrent bool   // the record has not been deleted or rolled back since
	list       itemList
	path       string // the search item of the current path; "" for the primary one
	walk       *walk
	selected   selection // what the last DBFIND qualified, for the next to build on

	// Without a walk, a chained read goes on from this entry of the current path.
	anchor      core.Entry
	anchorSpace store.Space
}

func (b *Base) positionIn(set *core.Set) *position {
	if b.positions[set.ID] == nil {
		if b.positions == nil {
			b.positions = map[uint32]*position{}
		}
		b.positions[set.ID] = &position{}
	}
	return b.positions[set.ID]
}

// forgetCurrent follows a rollback, after which the number of a current record may go to another.
func (b *Base) forgetCurrent() {
	b.caller.Epoch++
	for _, p := range b.positions {
		p.hasCurrent = false
	}
}

func (p *position) rewind() error {
	w := p.walk
	*p = position{list: p.list}
	return w.close()
}

// currentPath returns the tree of the path that the last DBFIND took, or else
// of the primary path. It is nil if there is none that the class may read.
func (b *Base) currentPath(set *core.Set) *core.Tree {
	if len(set.Paths) == 0 {
		return nil
	}
	current := b.positionIn(set).path
	at := slices.IndexFunc(set.Paths, func(p schema.Path) bool { return p.Item == current })
	if at < 0 {
		at = set.PrimaryPath()
	}
	if t := set.ToMasters[at].Chains; b.caller.Class.MaySearch(set, t.Index) {
		return t
	}
	return nil
}

// place is where a record stands: its status, and its entry on a path, if it has one.
type place struct {
	status Status
	entry  core.Entry
	space  store.Space
}

// locate finds a record's neighbours in its chain. Masters are not hashed, so each entry is a synonym chain of one.
func locate(tx *core.Tx, set *core.Set, chains *core.Tree, number uint64, record string) (at place, err error) {
	if at.status.Record = number; set.Kind != schema.Detail {
		at.status.Count = 1
	}
	if chains == nil {
		return at, nil
	}
	at.entry, at.space = tx.EntryOf(chains, record, number), chains.Space
	chain := store.Prefixed(at.entry.Key())
	before, err := tx.View.First(at.space, store.Range{Low: chain.Low, High: at.entry.Text}, store.Backward)
	if err != nil {
		return at, err
	}
	after, err := tx.View.First(at.space, store.Range{Low: at.entry.Text + "\x00", High: chain.High}, store.Forward)
	at.status.Backward, at.status.Forward = core.NumberOf(before), core.NumberOf(after)
	return at, err
}

// jumpTo makes a record current, and its chain the one that chained reads
// follow. The working set of an index or a B-tree search is left as it is.
func (p *position) jumpTo(at place) error {
	p.last, p.hasCurrent, p.anchor, p.anchorSpace = at.status, true, at.entry, at.space
	if w := p.walk; w != nil && w.search.Method == index.Chain {
		p.walk = nil
		return w.close()
	}
	return nil
}
