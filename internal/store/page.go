package store

import "encoding/binary"

const (
	pageSlots = 32
	// A larger record has a key of its own, which bounds what a write rewrites.
	maxInlineRecord = 1024
	pageHeaderSize  = 2*pageSlots + pageSlots/8
)

// page holds the records of pageSlots consecutive numbers: a big-endian 16-bit
// end offset for each slot, a bit for each slot whose record has its own key,
// then the records. The empty page holds none.
type page string

func (p page) end(slot int) int { return int(p[2*slot])<<8 | int(p[2*slot+1]) }

// slot returns a record, or "" if it is absent or overflows.
func (p page) slot(slot int) (record string, overflows bool) {
	if p == "" {
		return "", false
	}
	start := pageHeaderSize
	if slot > 0 {
		start = p.end(slot - 1)
	}
	return string(p[start:p.end(slot)]), p[2*pageSlots+slot/8]&(1<<(slot%8)) != 0
}

// touch reads a byte of the offsets, and one of where a record lies if all are of about one size.
func (p page) touch(slot int) byte {
	if p == "" {
		return 0
	}
	size := len(p) - pageHeaderSize
	return p[2*slot] + p[pageHeaderSize-1+size*slot/pageSlots] + p[pageHeaderSize-1+size*(slot+1)/pageSlots]
}

// pageDraft is a page taken apart for change.
type pageDraft [pageSlots]struct {
	record    string
	overflows bool
}

func (d *pageDraft) read(p page) {
	for i := range d {
		d[i].record, d[i].overflows = p.slot(i)
	}
}

func (d *pageDraft) encode() []byte {
	size, used := pageHeaderSize, false
	for _, slot := range d[:] {
		size += len(slot.record)
		used = used || slot.record != "" || slot.overflows
	}
	if !used {
		return nil
	}
	bytes := make([]byte, pageHeaderSize, size)
	for i, slot := range d[:] {
		bytes = append(bytes, slot.record...)
		binary.BigEndian.PutUint16(bytes[2*i:], uint16(len(bytes)))
		if slot.overflows {
			bytes[2*pageSlots+i/8] |= 1 << (i % 8)
		}
	}
	return bytes
}
