package store

import (
	"math/bits"
	"slices"
	"strings"
	"sync"
)

var sortRooms = sync.Pool{New: func() any { return new([]change) }}

// sortChanges goes by the eight bytes after the shared prefix, as one number, which spares it most visits to the entries.
func sortChanges(changes []change) {
	if len(changes) < 2 {
		return
	}
	prefix := changes[0].entry
	for i := range changes {
		if !strings.HasPrefix(changes[i].entry, prefix) {
			prefix = prefix[:sharedLength(prefix, changes[i].entry)]
		}
	}
	for i := range changes {
		changes[i].head = headOf(changes[i].entry, len(prefix))
	}
	if !slices.IsSortedFunc(changes, compareChanges) {
		room := sortRooms.Get().(*[]change)
		*room = slices.Grow((*room)[:0], len(changes))[:len(changes)]
		sortByHead(changes, *room)
		clear(*room)
		sortRooms.Put(room)
	}
}

func compareChanges(a, b change) int {
	switch {
	case a.head < b.head:
		return -1
	case a.head > b.head:
		return 1
	default:
		return strings.Compare(a.entry, b.entry)
	}
}

// sortByHead is a radix sort, at a third of the cost of comparing. It deals the changes into buckets of equal width, and sorts each.
func sortByHead(changes, room []change) {
	const few, bucketBits = 16, 8
	lowest, highest := changes[0].head, changes[0].head
	for i := 1; i < len(changes) && len(changes) > few; i++ {
		lowest, highest = min(lowest, changes[i].head), max(highest, changes[i].head)
	}
	if lowest == highest {
		slices.SortFunc(changes, compareChanges)
		return
	}
	shift := max(0, bits.Len64(highest-lowest)-bucketBits)
	var ends [1 << bucketBits]int32
	for i := range changes {
		ends[uint8((changes[i].head-lowest)>>shift)]++
	}
	start := int32(0)
	for i, size := range ends {
		ends[i], start = start, start+size
	}
	for i := range changes {
		end := &ends[uint8((changes[i].head-lowest)>>shift)]
		room[*end] = changes[i]
		*end++
	}
	copy(changes, room)
	start = 0
	for _, end := range ends {
		if end-start > 1 {
			sortByHead(changes[start:end], room)
		}
		start = end
	}
}
