package model

import (
	"cmp"
	"maps"
	"slices"

	"github.com/dbfind/dbfind/engine"
)

const schemaText = `BEGIN DATA BASE MODEL;
ITEMS: NAME, X4; DAY, I1; AMOUNT, P4;
IITEMS: BY-AMOUNT = AMOUNT; BY-BOTH = NAME, DAY;
SETS:
  NAME: NAMES, MANUAL /INDEXED;   ENTRY: NAME(1), AMOUNT; INDEX: BY-AMOUNT; CAPACITY: 20;
  NAME: DAYS, AUTOMATIC /INDEXED; ENTRY: DAY(1); CAPACITY: 20;
  NAME: SALES, DETAIL;            ENTRY: NAME(!NAMES(AMOUNT)), DAY(DAYS), AMOUNT; INDEX: BY-AMOUNT, BY-BOTH; CAPACITY: 20;
END.`

const capacity = 20

var lists = map[string]string{"NAMES": "NAME,AMOUNT;", "DAYS": "DAY;", "SALES": "@;"}

// row is an entry of any set; what the set lacks is zero.
type row struct {
	Name        string
	Day, Amount int
}

type record struct {
	row
	number uint64
}

type table struct {
	rows map[uint64]row
	last uint64
}

// data is the three sets.
type data map[string]*table

func (d data) clone() data {
	c := data{}
	for name, t := range d {
		c[name] = &table{maps.Clone(t.rows), t.last}
	}
	return c
}

func (t *table) add(r row) uint64 {
	t.last++
	t.rows[t.last] = r
	return t.last
}

// compare orders two records as an item does, and a record number otherwise.
func compare(item string, a, b record) int {
	name, day, amount := cmp.Compare(a.Name, b.Name), cmp.Compare(a.Day, b.Day), cmp.Compare(a.Amount, b.Amount)
	order := map[string]int{"NAME": cmp.Or(name, amount), "DAY": day, "BY-AMOUNT": amount, "BY-BOTH": cmp.Or(name, day)}[item]
	return cmp.Or(order, cmp.Compare(a.number, b.number))
}

func (t *table) sorted(item string, keep func(row) bool) (all []record) {
	for number, r := range t.rows {
		if keep(r) {
			all = append(all, record{r, number})
		}
	}
	slices.SortFunc(all, func(a, b record) int { return compare(item, a, b) })
	return all
}

func anyRow(row) bool { return true }

func sameKey(item string, r row) func(row) bool {
	return func(other row) bool {
		return item == "NAME" && other.Name == r.Name || item == "DAY" && other.Day == r.Day
	}
}

// query is a DBFIND with what it means.
type query struct {
	set, item string
	mode      int
	argument  any
	matches   func(row) bool
	isChain   bool
}

// workingSet is an index as a DBFIND saw it.
type workingSet struct {
	query
	all []record
	at  *record
}

type pointer struct {
	last       engine.Status
	hasCurrent bool
	path       string
	anchor     *record
	found      *workingSet
}

// image is the model: the data, and one caller's place in it.
type image struct {
	data
	undo     []data
	pointers map[string]*pointer
	critical bool
}

func newImage() *image {
	m := &image{data: data{}, pointers: map[string]*pointer{}}
	for set := range lists {
		m.data[set] = &table{rows: map[uint64]row{}}
		m.rewind(set)
	}
	return m
}

func (m *image) rewind(set string) { m.pointers[set] = &pointer{path: "NAME"} }

func (m *image) fail(set string, c engine.Condition) engine.Status {
	return engine.Status{Condition: c, Record: m.pointers[set].last.Record}
}

func (m *image) find(q query) (s engine.Status) {
	m.rewind(q.set)
	found := m.data[q.set].sorted(q.item, q.matches)
	hasHead := q.isChain && q.item == "NAME" && m.data["NAMES"].sorted("", q.matches) != nil
	switch counts := q.isChain || q.mode == 1 || q.mode == 4 || q.mode == 11; {
	case found == nil && !hasHead:
		return m.fail(q.set, engine.NoEntry)
	case !counts && q.set == "SALES":
		s = engine.Status{Count: engine.Uncounted, Backward: engine.Uncounted, Forward: engine.Uncounted}
	case !counts:
		s.Count = engine.Uncounted
	case q.set == "SALES" && found != nil:
		s = engine.Status{Count: uint64(len(found)), Backward: found[len(found)-1].number, Forward: found[0].number}
	default:
		s.Count = uint64(len(found))
	}
	p := m.pointers[q.set]
	if p.found = (&workingSet{query: q, all: m.data[q.set].sorted(q.item, anyRow)}); q.item == "DAY" {
		p.path = "DAY"
	}
	return s
}

// stand makes a record current, and returns its status with its neighbours on a path.
func (m *image) stand(set string, number uint64, path string) engine.Status {
	s := engine.Status{Record: number, Length: map[string]int{"NAMES": 3, "DAYS": 1, "SALES": 4}[set]}
	if set != "SALES" {
		s.Count = 1
	} else if chain := m.data[set].sorted(path, sameKey(path, m.data[set].rows[number])); chain != nil {
		chain = slices.Concat([]record{{}}, chain, []record{{}})
		at := slices.IndexFunc(chain, func(r record) bool { return r.number == number })
		s.Backward, s.Forward = chain[at-1].number, chain[at+1].number
	}
	m.pointers[set].last, m.pointers[set].hasCurrent = s, true
	return s
}

func (m *image) jump(set string, number uint64) engine.Status {
	p := m.pointers[set]
	if p.found != nil && p.found.isChain {
		p.found = nil
	}
	if set == "SALES" {
		p.anchor = &record{m.data[set].rows[number], number}
	}
	return m.stand(set, number, p.path)
}

func (m *image) current(set string) (row, bool) {
	r, exists := m.data[set].rows[m.pointers[set].last.Record]
	return r, exists && m.pointers[set].hasCurrent
}

func (m *image) get(set string, mode, number int, key row) engine.Status {
	t, p := m.data[set], m.pointers[set]
	switch _, exists := t.rows[uint64(number)]; {
	case mode == 1:
		if _, ok := m.current(set); ok {
			return p.last
		}
	case mode == 2 || mode == 3:
		return m.serial(set, mode == 3)
	case mode == 4 && exists:
		return m.jump(set, uint64(number))
	case mode == 4 && number < 1:
		return m.fail(set, engine.DirectedBeginning)
	case mode == 4 && number > max(capacity, int(t.last)):
		return m.fail(set, engine.DirectedEnd)
	case (mode == 7 || mode == 8) && set == "SALES":
		return m.fail(set, engine.BadMode)
	case mode == 7 || mode == 8:
		if found := t.sorted("", sameKey(set[:len(set)-1], key)); found != nil {
			return m.jump(set, found[0].number)
		}
	case mode != 4:
		return m.chained(set, mode)
	}
	return m.fail(set, engine.NoEntry)
}

func (m *image) serial(set string, backward bool) engine.Status {
	all, from, end := m.data[set].sorted("", anyRow), m.pointers[set].last.Record, engine.EndOfFile
	if backward {
		slices.Reverse(all)
		end = engine.BeginningOfFile
	}
	for _, r := range all {
		if from == 0 || r.number != from && r.number < from == backward {
			return m.jump(set, r.number)
		}
	}
	return m.fail(set, end)
}

func (m *image) chained(set string, mode int) engine.Status {
	p, beyond := m.pointers[set], mode > 6
	if beyond && (p.found == nil || p.found.isChain) {
		return m.fail(set, engine.NoWorkingSet)
	}
	if p.found == nil && p.anchor != nil {
		q := query{item: p.path, matches: sameKey(p.path, p.anchor.row), isChain: true}
		p.found = &workingSet{q, m.data[set].sorted(p.path, anyRow), p.anchor}
	}
	if w := p.found; w != nil {
		for _, r := range w.ahead(mode%2 == 0) {
			if now, exists := m.data[set].rows[r.number]; exists && (beyond || w.matches(r.row) && w.matches(now)) {
				w.at = &r
				return m.stand(set, r.number, w.item)
			}
		}
	}
	return m.fail(set, map[int]engine.Condition{5: 15, 6: 14, 15: 11, 16: 10}[mode])
}

// ahead returns the records of the whole index that the pointer has before it.
func (w *workingSet) ahead(backward bool) []record {
	all, relation := slices.Clone(w.all), max(w.mode, -w.mode)/100
	if backward {
		slices.Reverse(all)
	}
	if w.at != nil {
		return slices.DeleteFunc(all, func(r record) bool {
			order := compare(w.item, r, *w.at)
			return order == 0 || order < 0 != backward
		})
	}
	start := len(all)
	for i, r := range all {
		if facesAway := relation > 0 && backward != (relation >= 4); w.matches(r.row) && facesAway {
			start = i + 1
		} else if w.matches(r.row) {
			return all[i:]
		}
	}
	return all[start:]
}

// keepDays gives the automatic master the days of the details.
func (m *image) keepDays() {
	days, sales := m.data["DAYS"], m.data["SALES"]
	maps.DeleteFunc(days.rows, func(_ uint64, r row) bool { return sales.sorted("", sameKey("DAY", r)) == nil })
	for _, r := range sales.rows {
		if days.sorted("", sameKey("DAY", r)) == nil {
			days.add(row{Day: r.Day})
		}
	}
}

func (m *image) put(set string, r row) engine.Status {
	switch hasMaster := m.data["NAMES"].sorted("", sameKey("NAME", r)) != nil; {
	case set == "DAYS":
		return m.fail(set, engine.AutomaticMaster)
	case set == "NAMES" && hasMaster:
		return m.fail(set, engine.Duplicate)
	case set == "SALES" && !hasMaster:
		return m.fail(set, engine.NoMaster+1)
	}
	p := m.pointers[set]
	m.jump(set, m.data[set].add(r))
	if m.keepDays(); set == "SALES" {
		p.last.Count = uint64(len(m.data[set].sorted("", sameKey(p.path, r))))
	}
	return p.last
}

func (m *image) update(set string, r row) engine.Status {
	switch old, ok := m.current(set); {
	case set == "DAYS":
		return m.fail(set, engine.AutomaticMaster)
	case !ok:
		return m.fail(set, engine.NoEntry)
	case set == "NAMES" && r.Name != old.Name, set == "SALES" && r != old && !m.critical, m.data["NAMES"].sorted("", sameKey("NAME", r)) == nil:
		return m.fail(set, engine.CriticalItem)
	}
	m.data[set].rows[m.pointers[set].last.Record] = r
	m.keepDays()
	return m.pointers[set].last
}

func (m *image) delete(set string) engine.Status {
	switch old, ok := m.current(set); {
	case set == "DAYS":
		return m.fail(set, engine.AutomaticMaster)
	case !ok:
		return m.fail(set, engine.NoEntry)
	case set == "NAMES" && m.data["SALES"].sorted("", sameKey("NAME", old)) != nil:
		return m.fail(set, engine.HasDetails)
	}
	p := m.pointers[set]
	delete(m.data[set].rows, p.last.Record)
	m.keepDays()
	s := p.last
	if s.Length, p.hasCurrent = 0, false; set == "NAMES" {
		s.Count = 0
	}
	return s
}

func (m *image) end(undo bool) engine.Status {
	last := len(m.undo) - 1
	if last < 0 {
		return engine.Status{Condition: engine.NoTransaction}
	}
	if undo {
		m.data = m.undo[last]
		for _, p := range m.pointers {
			p.hasCurrent = false
		}
	}
	m.undo = m.undo[:last]
	return engine.Status{}
}
