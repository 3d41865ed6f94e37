package store

import "encoding/binary"

// Space numbers the records of one set or the entries of one index. A number
// is never used twice.
type Space uint32

const (
	summaryTag  = 'd'
	leafTag     = 'e'
	journalTag  = 'j'
	overflowTag = 'o'
	pageTag     = 'p'
	undoTag     = 'u'

	// undoSpace holds what a transaction has overwritten before its commit.
	undoSpace Space = 1<<32 - 1

	prefixSize = 5
)

func (s Space) appendPrefix(dst []byte, tag byte) []byte {
	return append(binary.BigEndian.AppendUint32(dst, uint32(s)), tag)
}

func (s Space) key(tag byte, rest string) []byte {
	return append(s.appendPrefix(make([]byte, 0, prefixSize+len(rest)), tag), rest...)
}

func (s Space) numberKey(tag byte, n uint64) []byte {
	return binary.BigEndian.AppendUint64(s.appendPrefix(make([]byte, 0, prefixSize+8), tag), n)
}

// Range is the entries from Low up to, but without, High. An empty High means
// no upper end.
type Range struct{ Low, High string }

// Contains reports whether entry lies in r.
func (r Range) Contains(entry string) bool {
	return r.Low <= entry && (r.High == "" || entry < r.High)
}

// Prefixed returns the range of the entries that start with prefix.
func Prefixed(prefix string) Range {
	high := []byte(prefix)
	for len(high) > 0 && high[len(high)-1] == 0xFF {
		high = high[:len(high)-1]
	}
	if len(high) > 0 {
		high[len(high)-1]++
	}
	return Range{prefix, string(high)}
}
