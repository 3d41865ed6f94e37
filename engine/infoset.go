package engine

import (
	"slices"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/schema"
)

func (q *inquiry) setNumber(set *core.Set) int { return slices.Index(q.catalog.Sets, set) + 1 }

func (q *inquiry) setNumbers(sets []*core.Set) (numbers []int) {
	for _, set := range sets {
		if q.caller.Class.MayRead(set) && !set.Independent {
			numbers = append(numbers, q.signed(q.setNumber(set), q.caller.Class.MayWrite(set) && q.mode != updateOnly))
		}
	}
	return numbers
}

// itemNumber returns 0 for no item, and for one that the class may not read.
func (q *inquiry) itemNumber(set *core.Set, name string) int {
	if columns := set.ColumnsOf(name); columns == nil || !q.caller.Class.MayReadColumn(set, columns[0]) {
		return 0
	}
	return numberIn(itemsOf(q.catalog), set, name)
}

func (q *inquiry) aboutSet(mode int) error {
	set, err := q.setNamed(q.catalog, q.qualifier)
	if err != nil {
		return err
	}
	switch mode {
	case 104:
		q.addList(q.itemNumbers(set))
	case 201:
		q.add(q.signed(q.setNumber(set), q.caller.Class.MayWrite(set) && q.mode != updateOnly))
	case 202, 205:
		return q.describeSet(set, mode == 205)
	case 209:
		q.addFlags(set.Indexed)
		q.fill(32)
	case 301:
		q.describePaths(set)
	case 302:
		q.describeKey(set)
	case 814:
		q.addList(q.indexNumbers(set))
	default:
		all := indexItemsOf(q.catalog)
		q.addList(slices.DeleteFunc(q.indexNumbers(set), func(number int) bool {
			isKeyword := set.IndexItem(all[number-indexNumbers-1].Name).Keywords != nil
			return isKeyword != (mode == 832)
		}))
	}
	return nil
}

func (q *inquiry) describeSet(set *core.Set, withGrowth bool) error {
	tally, err := q.tx.Tally(set)
	size, c := 1, set.Capacity
	for _, column := range set.Layout.Columns {
		size += column.Type.Size()
	}
	// A set may outgrow its CAPACITY, and a program may divide by it.
	capacity := max(uint64(c.Maximum), tally.Entries, 1)
	q.addText(set.Name, nameHalfwords)
	q.addText(string(set.Kind[:1]), 1)
	q.add(size/2, int(max(c.Blocking, 1)), 0, 0)
	q.addDouble(tally.Entries, capacity)
	if !withGrowth {
		return err
	}
	initial, increment, percent := c.Initial, c.Increment, 0
	if initial == 0 {
		initial = c.Maximum
	}
	if c.Percent {
		increment, percent = initial*c.Increment/100, int(c.Increment)
	}
	q.addDouble(tally.LastNumber, capacity, uint64(initial), uint64(increment))
	q.add(percent)
	q.addFlags(initial < c.Maximum)
	return err
}

func (q *inquiry) describePaths(set *core.Set) {
	var triples []int
	for _, p := range slices.Concat(set.ToMasters, set.ToDetails) {
		other, definition := p.Master, p.Detail.Paths[p.Number-1]
		if other == set {
			other = p.Detail
		}
		if item := q.itemNumber(p.Detail, definition.Item); item != 0 && q.caller.Class.MayRead(other) {
			triples = append(triples, q.setNumber(other), item, q.itemNumber(p.Detail, definition.SortItem))
		}
	}
	q.add(len(triples) / 3)
	q.add(triples...)
}

func (q *inquiry) describeKey(set *core.Set) {
	if set.Kind != schema.Detail || len(set.ToMasters) == 0 {
		q.add(q.itemNumber(set, set.Key), 0)
		return
	}
	at := set.PrimaryPath()
	if item, master := q.itemNumber(set, set.Paths[at].Item), set.ToMasters[at].Master; item != 0 && q.caller.Class.MayRead(master) {
		q.add(item, q.setNumber(master))
	} else {
		q.add(item, 0)
	}
}
