package store

import "encoding/binary"

// change adds an entry that is absent, or removes one that is present. So the
// changes of one entry alternate, and their sum says all, whatever their order.
type change struct {
	entry string
	head  uint64 // what settle sorts by first
	added bool
}

func weight(added bool) int {
	if added {
		return 1
	}
	return -1
}

// appendChange writes a varint, twice the entry's length and one more if it is added, and the entry.
func appendChange(log []byte, c change) []byte {
	return append(binary.AppendUvarint(log, uint64(2*len(c.entry)+max(0, weight(c.added)))), c.entry...)
}

// cutChange takes the first change off a log, with which it shares memory.
func cutChange(log []byte) (c change, rest []byte) {
	head, size := binary.Uvarint(log)
	end := size + int(head/2)
	return change{entry: frozen(log[size:end]), added: head%2 == 1}, log[end:]
}

func readChanges(changes []change, log []byte) []change {
	for len(log) > 0 {
		c, rest := cutChange(log)
		changes, log = append(changes, c), rest
	}
	return changes
}

// concerns reports whether a log changes an entry in a range.
func concerns(log []byte, r Range) bool {
	for len(log) > 0 {
		var c change
		if c, log = cutChange(log); r.Contains(c.entry) {
			return true
		}
	}
	return false
}

// balanceBelow returns how many more entries below one a log adds than it removes.
func balanceBelow(log []byte, entry string) (balance int) {
	for len(log) > 0 {
		var c change
		if c, log = cutChange(log); less(c.entry, entry) {
			balance += weight(c.added)
		}
	}
	return balance
}

// settle sorts changes in place, and leaves one for each entry that they do change.
func settle(changes []change) []change {
	sortChanges(changes)
	kept := changes[:0]
	for i := 0; i < len(changes); {
		c, sum := changes[i], 0
		for ; i < len(changes) && changes[i].head == c.head && changes[i].entry == c.entry; i++ {
			sum += weight(changes[i].added)
		}
		if c.added = sum > 0; sum != 0 {
			kept = append(kept, c)
		}
	}
	return kept
}
