package store

import (
	"encoding/binary"
	"strings"
)

// searchWithin returns how many of a block's entries lie below one. It starts where the
// entry would be if they were spread evenly over the bounds: that is mostly near
// enough to spare the loads of a binary search, each of which waits for the one before.
func (b block) searchWithin(entry string, bounds Range) int {
	return b.searchNear(entry, 0, int(shareBelow(entry, bounds)*float64(b.len())))
}

// searchCold is searchWithin for a block of about n entries that the processor may not have cached. It first adds
// to touched a byte of each part that it is likely to need, so that those loads overlap.
func (b block) searchCold(entry string, bounds Range, n int, touched *byte) int {
	if b == "" {
		return 0
	}
	share, last := shareBelow(entry, bounds), len(b)-1
	head := min(offsetSize*(max(n, 0)+2), last)
	*touched += b[0] + b[int(share*float64(head))] + b[head] + b[head+int(share*float64(last-head))]
	return b.searchNear(entry, 0, int(share*float64(b.len())))
}

// shareBelow returns how far into some bounds an entry lies, from 0 to 1.
func shareBelow(entry string, bounds Range) float64 {
	if bounds.High != "" {
		skip := sharedLength(bounds.Low, bounds.High)
		low, at, high := headOf(bounds.Low, skip), headOf(entry, skip), headOf(bounds.High, skip)
		if low <= at && at < high {
			return float64(at-low) / float64(high-low)
		}
	}
	return 0.5
}

// headOf returns the eight bytes of a text after some first ones, as a number.
func headOf(text string, skip int) (head uint64) {
	if len(text) >= skip+8 {
		return binary.BigEndian.Uint64([]byte(text[skip : skip+8]))
	}
	for i := skip; i < min(len(text), skip+8); i++ {
		head |= uint64(text[i]) << (56 - 8*(i-skip))
	}
	return head
}

// searchNear returns how many entries lie below one, given that the first from do. It gallops from a guess.
func (b block) searchNear(entry string, from, guess int) int {
	prefix, to := b.prefix(), b.len()
	rest, shares := strings.CutPrefix(entry, prefix)
	switch {
	case !shares && entry < prefix:
		return from
	case !shares:
		return to
	}
	for at, stride := min(guess, to-1), 1; from <= at && at < to; stride *= 4 {
		if less(b.suffix(at), rest) {
			from, at = at+1, at+stride
		} else {
			to, at = at, at-stride
		}
	}
	for from < to {
		if middle := (from + to) / 2; less(b.suffix(middle), rest) {
			from = middle + 1
		} else {
			to = middle
		}
	}
	return from
}

// less is a < b. Keys mostly differ in their first bytes, where this beats the call that the operator makes.
func less(a, b string) bool {
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return a[i] < b[i]
		}
	}
	return len(a) < len(b)
}
