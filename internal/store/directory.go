package store

import (
	"slices"
	"strings"
	"unsafe"
)

// groupLeaves bounds what a change of one leaf has to copy.
const groupLeaves = 32

// leaf is the entries from its fence up to the next leaf's.
type leaf struct {
	id     uint64 // of its stored block, in the cache
	stored int32  // entries in that block
	count  int32  // entries after the notes
	// notes are the changes since the block was stored. Versions share their
	// memory: a later one appends, and an earlier one sees its own length.
	notes []byte
}

type group struct {
	fences fences
	leaves []leaf
	count  int64
	step   uint64 // that made the group, and alone may change it
}

// fences are sorted, and change only when leaves are cut or joined, so most versions share them.
type fences []string

// packed returns a copy whose texts lie side by side, for a search to find in few cache lines.
func (f fences) packed() fences {
	text, packed := strings.Join(f, ""), make(fences, len(f))
	for i := range f {
		packed[i], text = text[:len(f[i])], text[len(f[i]):]
	}
	return packed
}

// find returns the last fence that is not above an entry, or else the first.
func (f fences) find(entry string) (at int) {
	for end := len(f); end-at > 1; {
		if middle := (at + end) / 2; less(entry, f[middle]) {
			end = middle
		} else {
			at = middle
		}
	}
	return at
}

// directory lists the leaves of a space. There is always one, whose fence is "". Once in a version it never changes.
type directory struct {
	fences     fences // the first of each group
	groups     []*group
	step       uint64 // counts the edits of the space
	leaves     int
	fenceBytes int
	noteBytes  int
	lap        lap
}

func newDirectory(f fences, leaves []leaf, step uint64) *directory {
	d := &directory{step: step}
	d.tally(f, leaves, 1)
	d.fences, d.groups = d.grouped(f, leaves)
	d.fences = d.fences.packed()
	return d
}

// position is the place of a leaf in a directory.
type position struct{ group, leaf int }

func (d *directory) leaf(p position) *leaf { return &d.groups[p.group].leaves[p.leaf] }

func (d *directory) fence(p position) string { return d.groups[p.group].fences[p.leaf] }

// find returns the leaf that an entry belongs in.
func (d *directory) find(entry string) position {
	g := d.fences.find(entry)
	return position{g, d.groups[g].fences.find(entry)}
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

// previous must not be asked of the first leaf.
func (d *directory) previous(p position) position {
	if p.leaf > 0 {
		return position{p.group, p.leaf - 1}
	}
	return position{p.group - 1, len(d.groups[p.group-1].leaves) - 1}
}

// bounds returns the entries that belong in a leaf.
func (d *directory) bounds(p position) Range {
	r := Range{Low: d.fence(p)}
	if next, ok := d.next(p); ok {
		r.High = d.fence(next)
	}
	return r
}

// between returns how many entries the leaves hold from one up to, but without, another.
func (d *directory) between(from, to position) (count int64) {
	for _, g := range d.groups[from.group:to.group] {
		count += g.count
	}
	return count + entriesIn(d.groups[to.group].leaves[:to.leaf]) - entriesIn(d.groups[from.group].leaves[:from.leaf])
}

func entriesIn(leaves []leaf) (count int64) {
	for i := range leaves {
		count += int64(leaves[i].count)
	}
	return count
}

// memory returns the bytes that the directory holds on to.
func (d *directory) memory() int64 {
	return int64(d.leaves*int(unsafe.Sizeof(leaf{})+unsafe.Sizeof("")) + d.fenceBytes + d.noteBytes)
}

// successor returns a copy that note and replace may change.
func (d *directory) successor() *directory {
	next := *d
	next.groups = slices.Clone(d.groups)
	next.step++
	return &next
}

// note adds changes to a leaf's notes.
func (d *directory) note(p position, log []byte, balance int) {
	g := d.groups[p.group]
	if g.step != d.step {
		g = &group{g.fences, slices.Clone(g.leaves), g.count, d.step}
		d.groups[p.group] = g
	}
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
func (d *directory) replace(p position, f fences, leaves []leaf) {
	g, at := d.groups[p.group], p.leaf
	d.tally(g.fences[at:at+1], g.leaves[at:at+1], -1)
	d.tally(f, leaves, 1)
	firsts, groups := d.grouped(slices.Concat(g.fences[:at], f, g.fences[at+1:]), slices.Concat(g.leaves[:at], leaves, g.leaves[at+1:]))
	d.groups = slices.Replace(d.groups, p.group, p.group+1, groups...)
	if !slices.Equal(firsts, d.fences[p.group:p.group+1]) {
		d.fences = slices.Concat(d.fences[:p.group], firsts, d.fences[p.group+1:]).packed()
	}
}

func (d *directory) tally(f fences, leaves []leaf, sign int) {
	for i := range leaves {
		d.leaves, d.fenceBytes, d.noteBytes = d.leaves+sign, d.fenceBytes+sign*len(f[i]), d.noteBytes+sign*cap(leaves[i].notes)
	}
}

func (d *directory) grouped(f fences, leaves []leaf) (firsts fences, groups []*group) {
	for part := range slices.Chunk(leaves, len(leaves)/(len(leaves)/groupLeaves+1)+1) {
		if len(part) < len(leaves) {
			part = slices.Clone(part) // or one part would keep the old notes of all
		}
		firsts, groups = append(firsts, f[0]), append(groups, &group{f[:len(part)].packed(), part, entriesIn(part), d.step})
		f = f[len(part):]
	}
	return firsts, groups
}
