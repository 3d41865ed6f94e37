package exec

import (
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/spill"
	"github.com/dbfind/dbfind/internal/value"
)

// Group has a row for each key of its input: the first row with that key, and
// the aggregates of them all. Without a key it always has one row.
//
// Groups are gathered in a hash table. Once that has used up the budget, the
// rows of further keys are sorted, and their groups gathered one at a time.
type Group struct {
	Run        *Run
	Input      Operator
	Key        Key
	Carry      expr.Sources
	Aggregates []*Aggregate
	Out        *expr.Source // takes the aggregates, from First on
	First      int

	share    spill.Share
	groups   []group
	overflow spill.Sorter
	ahead    spill.Row // the first row of the next sorted group
	hasAhead bool

	// While the input is read:
	byKey        map[string][]gathering
	full         bool
	key, payload []byte
}

type group struct {
	first      string
	gatherings []gathering
}

// Open reads all the rows.
func (g *Group) Open() {
	g.Close()
	g.share.Budget = &g.Run.Budget
	g.overflow.Reset(&g.Run.Budget)
	if len(g.Key) == 0 {
		g.gatherAll()
	} else {
		g.gatherByKey()
	}
}

func (g *Group) gatherAll() {
	Each(g.Input, func() {
		if g.groups == nil {
			g.groups = []group{g.newGroup()}
		}
		g.add(g.groups[0].gatherings)
	})
	if g.groups == nil {
		g.Carry.Clear()
		g.groups = []group{g.newGroup()}
	}
}

func (g *Group) gatherByKey() {
	g.byKey, g.full = map[string][]gathering{}, false
	gather := g.gather
	if len(g.Key) == 1 {
		gather = g.gatherByValue()
	}
	Each(g.Input, gather)
	g.byKey, g.key, g.payload = nil, nil, nil
	g.ahead, g.hasAhead = g.overflow.Next()
}

func (g *Group) gather() {
	g.key, _ = g.Key.Append(g.key[:0])
	g.addByKey()
}

// gatherByValue returns gather for a key of one value. It spares most integers the encoding and the hash, which take half the time.
func (g *Group) gatherByValue() func() {
	var recent [128]struct {
		key        int64
		gatherings []gathering
	}
	part := &g.Key[0]
	return func() {
		v := part.Eval()
		isInt, slot := v.Kind() == value.Int, &recent[uint64(v.Int())%uint64(len(recent))]
		if isInt && slot.gatherings != nil && slot.key == v.Int() {
			g.add(slot.gatherings)
			return
		}
		g.key = part.append(g.key[:0], v)
		if gatherings := g.addByKey(); isInt {
			slot.key, slot.gatherings = v.Int(), gatherings
		}
	}
}

// addByKey adds the current row to the group of g.key and returns that, or else to the overflow and returns nil.
func (g *Group) addByKey() []gathering {
	const perGroup, perAggregate = 128, 112
	gatherings, ok := g.byKey[string(g.key)]
	if !ok {
		if g.full = g.full || g.share.IsOver(); g.full {
			g.payload = g.Carry.Save(g.payload[:0])
			g.overflow.Add(g.key, g.payload)
			return nil
		}
		added := g.newGroup()
		g.groups, gatherings, g.byKey[string(g.key)] = append(g.groups, added), added.gatherings, added.gatherings
		g.share.Take(int64(len(g.key) + len(added.first) + perGroup + perAggregate*len(gatherings)))
	}
	g.add(gatherings)
	return gatherings
}

func (g *Group) newGroup() group {
	gatherings := make([]gathering, len(g.Aggregates))
	for i, a := range g.Aggregates {
		gatherings[i] = a.start(g.Run)
	}
	var buffer [256]byte
	return group{string(g.Carry.Save(buffer[:0])), gatherings}
}

func (g *Group) add(gatherings []gathering) {
	for i, a := range g.Aggregates {
		a.add(g.Run, gatherings[i])
	}
}

// Next moves to the next group.
func (g *Group) Next() bool {
	if len(g.groups) == 0 && g.hasAhead {
		g.gatherSorted()
	}
	if len(g.groups) == 0 || !g.Run.Tick() {
		return false
	}
	next := g.groups[0]
	g.groups[0], g.groups = group{}, g.groups[1:]
	g.Carry.Restore(next.first)
	for i, a := range g.Aggregates {
		g.Out.Values[g.First+i] = a.result(g.Run, next.gatherings[i])
	}
	return g.Run.Err == nil
}

func (g *Group) gatherSorted() {
	g.Carry.Restore(g.ahead.Payload)
	g.groups = []group{g.newGroup()}
	for key := g.ahead.Key; g.hasAhead && g.ahead.Key == key && g.Run.Tick(); g.ahead, g.hasAhead = g.overflow.Next() {
		g.Carry.Restore(g.ahead.Payload)
		g.add(g.groups[0].gatherings)
	}
}

// Close frees the groups.
func (g *Group) Close() {
	for _, left := range g.groups {
		for _, gathering := range left.gatherings {
			gathering.free()
		}
	}
	if g.share.Budget != nil {
		g.share.Release()
	}
	g.overflow.Reset(nil)
	g.groups, g.hasAhead = nil, false
}
