package store

import (
	"encoding/binary"
	"strings"
	"unsafe"
)

const (
	// A stored block takes entries until they weigh this much, each its length and its offset.
	blockWeight = 8 << 10
	offsetSize  = 2
	// maxEntryBytes keeps a full block, one more entry and a leaf's notes within 16-bit offsets.
	maxEntryBytes = 40 << 10
)

// block is sorted entries, searched as they are stored: their number n, then
// n+1 offsets, all big-endian in 16 bits, then the prefix that the entries
// share, then the rest of each, from its offset to the next. "" holds none.
type block string

func (b block) word(i int) int { return int(b[offsetSize*i])<<8 | int(b[offsetSize*i+1]) }

func (b block) len() int {
	if b == "" {
		return 0
	}
	return b.word(0)
}

func (b block) prefix() string {
	if b == "" {
		return ""
	}
	return string(b[offsetSize*(b.word(0)+2) : b.word(1)])
}

func (b block) suffix(i int) string { return string(b[b.word(i+1):b.word(i+2)]) }

func (b block) holdsAt(i int, entry string) bool {
	rest, shares := strings.CutPrefix(entry, b.prefix())
	return shares && i < b.len() && b.suffix(i) == rest
}

func sharedLength(a, b string) (n int) {
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

// frozen returns bytes that will never change again as a string, without a copy.
func frozen(bytes []byte) string { return unsafe.String(unsafe.SliceData(bytes), len(bytes)) }

// blockDraft is any number of sorted entries, on their way into blocks.
type blockDraft struct {
	prefix   string
	suffixes []byte
	ends     []int // of each suffix, after a first 0

	prefixMemory []byte
}

func (d *blockDraft) len() int { return len(d.ends) - 1 }

// suffix is valid until the next merge.
func (d *blockDraft) suffix(i int) string { return frozen(d.suffixes[d.ends[i]:d.ends[i+1]]) }

// weight returns that of the first n entries.
func (d *blockDraft) weight(n int) int { return d.ends[n] + n*(len(d.prefix)+offsetSize) }

// merge makes the draft a run of a block's entries, with some settled changes that lie among them.
func (d *blockDraft) merge(base block, from, to int, changes []change) {
	d.prefixMemory = append(d.prefixMemory[:0], base.prefix()...) // the block may lie in a buffer
	d.prefix, d.suffixes, d.ends = frozen(d.prefixMemory), d.suffixes[:0], append(d.ends[:0], 0)
	if len(changes) > 0 {
		first, last := changes[0].entry, changes[len(changes)-1].entry
		shared := sharedLength(first, last)
		if base != "" {
			shared = min(shared, sharedLength(first, d.prefix))
		}
		d.prefix = first[:shared]
	}
	taken := from
	for _, c := range changes {
		at := base.searchNear(c.entry, taken, taken)
		d.copyRun(base, taken, at)
		if taken = at; base.holdsAt(at, c.entry) {
			taken++
		}
		if c.added {
			d.suffixes = append(d.suffixes, c.entry[len(d.prefix):]...)
			d.ends = append(d.ends, len(d.suffixes))
		}
	}
	d.copyRun(base, taken, to)
}

func (d *blockDraft) copyRun(base block, from, to int) {
	if from == to {
		return
	}
	if unshared := base.prefix()[len(d.prefix):]; unshared != "" {
		for i := from; i < to; i++ {
			d.suffixes = append(append(d.suffixes, unshared...), base.suffix(i)...)
			d.ends = append(d.ends, len(d.suffixes))
		}
		return
	}
	shift := len(d.suffixes) - base.word(from+1)
	d.suffixes = append(d.suffixes, base[base.word(from+1):base.word(to+1)]...)
	for i := from; i < to; i++ {
		d.ends = append(d.ends, base.word(i+2)+shift)
	}
}

// encode returns a run of the entries as a block.
func (d *blockDraft) encode(from, to int) block { return block(frozen(d.encodeIn(nil, from, to))) }

// encodeIn overwrites a buffer if that is large enough.
func (d *blockDraft) encodeIn(b []byte, from, to int) []byte {
	if from == to {
		return b[:0]
	}
	n, shared := to-from, sharedLength(d.suffix(from), d.suffix(to-1))
	head := offsetSize * (n + 2)
	if size := head + len(d.prefix) + d.ends[to] - d.ends[from] - (n-1)*shared; cap(b) < size {
		b = make([]byte, size)
	}
	b = append(append(b[:head], d.prefix...), d.suffix(from)[:shared]...)
	binary.BigEndian.PutUint16(b, uint16(n))
	for i, end := range d.ends[from : to+1] {
		binary.BigEndian.PutUint16(b[offsetSize*(i+1):], uint16(len(b)+end-d.ends[from]-i*shared))
	}
	if shared == 0 {
		return append(b, d.suffixes[d.ends[from]:d.ends[to]]...)
	}
	for i := from; i < to; i++ {
		b = append(b, d.suffix(i)[shared:]...)
	}
	return b
}

// cuts returns where the blocks of the draft end, so that they weigh alike. There is at least one.
func (d *blockDraft) cuts() (ends []int) {
	total := d.weight(d.len())
	each := total/(total/blockWeight+1) + 1
	for start, i := 0, 1; i < d.len(); i++ {
		if d.weight(i)-d.weight(start) >= each {
			ends, start = append(ends, i), i
		}
	}
	return append(ends, d.len())
}

// fence returns the shortest text above the entry before one, and not above that one.
func (d *blockDraft) fence(i int) string {
	suffix := d.suffix(i)
	fence := append([]byte(d.prefix), suffix[:sharedLength(d.suffix(i-1), suffix)+1]...)
	return frozen(fence)
}
