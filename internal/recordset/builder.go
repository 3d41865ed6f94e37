package recordset

import (
	"math"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"
	"github.com/RoaringBitmap/roaring/v2/roaring64"
)

// Builder gathers numbers that come in any order, and any number of times.
//
// A Roaring bitmap takes them slowly unless they ascend, and sorting is slower
// still. So once they are many for their range, they go into plain bits first.
type Builder struct {
	numbers roaring64.Bitmap
	batch   []uint64
	bits    []uint64
	added   uint64
}

const (
	batchSize = 1024
	// Plain bits may take this many words for each number.
	wordsPerNumber = 16
)

// Add adds one record.
func (b *Builder) Add(number uint64) {
	if word := number / 64; word < uint64(len(b.bits)) {
		b.bits[word] |= 1 << (number % 64)
		b.added++
	} else {
		b.hold(number)
	}
}

func (b *Builder) hold(number uint64) {
	if b.batch = append(b.batch, number); len(b.batch) == batchSize {
		b.flush()
	}
}

// AddAll adds the records of a set.
func (b *Builder) AddAll(s *Set) { b.numbers.Or(s.numbers) }

func (b *Builder) flush() {
	batch := b.batch
	b.batch, b.added = batch[:0], b.added+uint64(len(batch))
	if len(batch) < batchSize || slices.Max(batch) > min(math.MaxUint32, 64*wordsPerNumber*b.added) {
		slices.Sort(batch)
		b.numbers.AddMany(batch)
		return
	}
	// Ascending numbers will go on, so the bits reach well past them.
	words := min(2*(slices.Max(batch)/64+1), wordsPerNumber*b.added+1, math.MaxUint32/64+1)
	b.bits = append(b.bits, make([]uint64, int(words)-len(b.bits))...)
	for _, number := range batch {
		b.bits[number/64] |= 1 << (number % 64)
	}
}

// Set ends the building.
func (b *Builder) Set() *Set {
	if b.flush(); b.bits == nil {
		return &Set{&b.numbers}
	}
	all := roaring64.Roaring32AsRoaring64(roaring.FromDense(b.bits, false))
	all.Or(&b.numbers)
	return &Set{all}
}
