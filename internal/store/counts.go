package store

import (
	"encoding/binary"
	"errors"

	"github.com/cockroachdb/pebble/v2"
)

// The entries of a space are counted in blocks. A block that passes twice this
// size is cut into blocks of this size.
const blockEntries = 512

// block is the entries below a fence, down to the fence before. It is keyed by
// its upper end so that finding it is a forward seek: a backward one would
// step through every overwritten count that Pebble still holds.
type block struct {
	fence string // "" for the last block
	count int64
}

func (s Space) fenceKey(fence string) []byte {
	if fence == "" {
		return s.key(lastFenceTag, "")
	}
	return s.key(fenceTag, fence)
}

func (v *View) fences(space Space) (*pebble.Iterator, error) {
	return v.iterator(space.key(fenceTag, ""), space.key(lastFenceTag+1, ""))
}

// blockAt reads the block at a fence iterator. Past the end is the last block, empty.
func blockAt(it *pebble.Iterator) block {
	if !it.Valid() {
		return block{}
	}
	count, _ := binary.Uvarint(it.Value())
	return block{string(it.Key()[prefixSize:]), int64(count)}
}

func seekBlock(it *pebble.Iterator, space Space, entry string) block {
	it.SeekGE(space.key(fenceTag, entry+"\x00"))
	return blockAt(it)
}

// Count returns the number of entries in r. It adds up the blocks inside r, and
// walks only the two at its ends.
func (v *View) Count(space Space, r Range) (int64, error) {
	it, err := v.fences(space)
	if err != nil {
		return 0, err
	}
	inside := func(b block) bool { return b.fence != "" && (r.High == "" || b.fence < r.High) }
	var total int64
	ends := []Range{r}
	if first := seekBlock(it, space, r.Low); inside(first) {
		last := first
		for it.NextPrefix() {
			next := blockAt(it)
			if !inside(next) {
				break
			}
			total, last = total+next.count, next
		}
		ends = []Range{{r.Low, first.fence}, {last.fence, r.High}}
		total += v.pendingBalance(space, Range{first.fence, last.fence})
	}
	if err := v.recycle(it); err != nil {
		return 0, err
	}
	for _, end := range ends {
		entries, err := v.Entries(space, end, Forward)
		if err != nil {
			return 0, err
		}
		for entries.Next() != nil {
			total++
		}
		if err := entries.Close(); err != nil {
			return 0, err
		}
	}
	return total, nil
}

// pendingBalance returns the entries added to r less those removed.
func (v *View) pendingBalance(space Space, r Range) (balance int64) {
	if c := v.pending[space]; c != nil {
		c.entries.Ascend(r.Low, func(entry string, added bool) bool {
			if !r.Contains(entry) {
				return false
			}
			balance += weight(added)
			return true
		})
	}
	return balance
}

func weight(added bool) int64 {
	if added {
		return 1
	}
	return -1
}

// writeEntries puts the pending entries of a space, and the counts that they
// change, into the batch.
func (tx *Tx) writeEntries(b *batch, space Space, c *changes) (err error) {
	if c.entries.Len() == 0 {
		return nil
	}
	fences, err := tx.fences(space)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, tx.recycle(fences)) }()
	key := space.key(entryTag, "")
	pending := c.entries.Iter()
	for more := pending.First(); more; {
		current := seekBlock(fences, space, pending.Key())
		if fences.Error() != nil {
			return nil // recycle reports it
		}
		for ; more && (Range{High: current.fence}).Contains(pending.Key()); more = pending.Next() {
			key = append(key[:prefixSize], pending.Key()...)
			if pending.Value() {
				b.set(key, nil)
			} else {
				b.delete(key)
			}
			current.count += weight(pending.Value())
		}
		if current.count > 2*blockEntries {
			if current.count, err = tx.split(b, space, current); err != nil {
				return err
			}
		}
		b.setCount(space, current)
	}
	return nil
}

// split cuts blocks off the lower end of a full one, and returns its new count.
func (tx *Tx) split(b *batch, space Space, full block) (int64, error) {
	fences, err := tx.fences(space)
	if err != nil {
		return 0, err
	}
	fences.SeekLT(space.fenceKey(full.fence))
	low := blockAt(fences).fence
	if err := tx.recycle(fences); err != nil {
		return 0, err
	}
	entries, err := tx.Entries(space, Range{low, full.fence}, Forward)
	if err != nil {
		return 0, err
	}
	left := full.count
	for seen := 0; left > blockEntries+blockEntries/2; seen++ {
		entry := entries.Next()
		if entry == nil {
			break
		}
		if seen == blockEntries {
			b.setCount(space, block{string(entry), blockEntries})
			left, seen = left-blockEntries, 0
		}
	}
	return left, entries.Close()
}

// setCount stores a block. An empty one is deleted, which joins it to the next.
func (b *batch) setCount(space Space, current block) {
	if current.count == 0 {
		b.delete(space.fenceKey(current.fence))
		return
	}
	b.set(space.fenceKey(current.fence), binary.AppendUvarint(nil, uint64(current.count)))
}
