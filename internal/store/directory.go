package store

import (
	"slices"
	"unsafe"
)

// groupLeaves bounds what a change of one leaf has to copy.
const groupLeaves = 64

// leaf is the entries from its fence up to the next leaf's.
type leaf struct {
	fence  string // "" for the first
	id     uint64 // of its stored block, in the cache
	stored int32  // entries in that block
	count  int32  // entries after the notes
	// notes are the changes since the block was stored. Versions share their
	// memory: a later one appends, and an earlier one sees its own length.
	notes []byte
}

type group struct {
	fence  string
	count  int64
	leaves []leaf
	step   uint64 // that made the leaves, and alone may change them
}

// directory lists the leaves of a space, of which there is always one. Once in a version it never changes.
type directory struct {
	groups     []group
	step       uint64 // counts the edits of the space; 0 while nothing of it is stored
	leaves     int
	fenceBytes int
	noteBytes  int
	lap        lap
}

// position is the place of a leaf in a directory.
type position struct{ group, leaf int }

func (d *directory) leaf(p position) *leaf { return &d.groups[p.group].leaves[p.leaf] }

// find returns the leaf that an entry belongs in.
func (d *directory) find(entry string) (p position) {
	for end := len(d.groups); end-p.group > 1; {
		if middle := (p.group + end) / 2; less(entry, d.groups[middle].fence) {
			end = middle
		} else {
			p.group = middle
		}
	}
	leaves := d.groups[p.group].leaves
	for end := len(leaves); end-p.leaf > 1; {
		if middle := (p.leaf + end) / 2; less(entry, leaves[middle].fence) {
			end = middle
		} else {
			p.leaf = middle
		}
	}
	return p
}

func (d *directory) last() position {
	last := len(d.groups) - 1
	return position{last, len(d.groups[last].leaves) - 1}
}

func (d *directory) next(p position) (position, bool) {
	if p.leaf+1 < len(d.groups[p.group].leaves) {
		return position{p.group, p.leaf + 1}, true
	}
	return position{p.group + 1, 0}, p.group+1 < len(d.groups)
}

func (d *directory) previous(p position) (position, bool) {
	switch {
	case p.leaf > 0:
		return position{p.group, p.leaf - 1}, true
	case p.group > 0:
		return position{p.group - 1, len(d.groups[p.group-1].leaves) - 1}, true
	default:
		return p, false
	}
}

// bounds returns the entries that belong in a leaf.
func (d *directory) bounds(p position) Range {
	r := Range{Low: d.leaf(p).fence}
	if next, ok := d.next(p); ok {
		r.High = d.leaf(next).fence
	}
	return r
}

// between returns how many entries the leaves hold from one up to, but without, another.
func (d *directory) between(from, to position) (count int64) {
	for _, g := range d.groups[from.group:to.group] {
		count += g.count
	}
	for _, l := range d.groups[to.group].leaves[:to.leaf] {
		count += int64(l.count)
	}
	for _, l := range d.groups[from.group].leaves[:from.leaf] {
		count -= int64(l.count)
	}
	return count
}

// memory returns the bytes that the directory holds on to.
func (d *directory) memory() int64 {
	return int64(d.leaves*int(unsafe.Sizeof(leaf{})) + d.fenceBytes + d.noteBytes)
}

// successor returns a copy that the methods below may change.
func (d *directory) successor() *directory {
	next := *d
	next.groups = slices.Clone(d.groups)
	next.step++
	return &next
}

func (d *directory) own(p position) *group {
	g := &d.groups[p.group]
	if g.step != d.step {
		g.leaves, g.step = slices.Clone(g.leaves), d.step
	}
	return g
}

// note adds changes to a leaf's notes.
func (d *directory) note(p position, log []byte, balance int) {
	g := d.own(p)
	l := &g.leaves[p.leaf]
	d.noteBytes -= cap(l.notes)
	if size := len(l.notes) + len(log); size > cap(l.notes) {
		l.notes = append(slices.Grow([]byte(nil), size+size/4), l.notes...) // append would waste more of the budget
	}
	l.notes = append(l.notes, log...)
	d.noteBytes += cap(l.notes)
	l.count, g.count = l.count+int32(balance), g.count+int64(balance)
}

// replace puts any number of leaves in the place of one.
func (d *directory) replace(p position, with ...leaf) {
	g := d.own(p)
	d.tally(&g.leaves[p.leaf], -1)
	for i := range with {
		d.tally(&with[i], 1)
	}
	d.groups = slices.Replace(d.groups, p.group, p.group+1, d.grouped(slices.Replace(g.leaves, p.leaf, p.leaf+1, with...))...)
}

func (d *directory) tally(l *leaf, sign int) {
	d.leaves, d.fenceBytes, d.noteBytes = d.leaves+sign, d.fenceBytes+sign*len(l.fence), d.noteBytes+sign*cap(l.notes)
}

func (d *directory) grouped(leaves []leaf) (groups []group) {
	for part := range slices.Chunk(leaves, len(leaves)/(len(leaves)/groupLeaves+1)+1) {
		if len(part) < len(leaves) {
			part = slices.Clone(part) // or one part would keep the old notes of all
		}
		g := group{fence: part[0].fence, leaves: part, step: d.step}
		for i := range part {
			g.count += int64(part[i].count)
		}
		groups = append(groups, g)
	}
	return groups
}
