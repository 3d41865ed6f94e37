package store

// extent is the place of a block in its file, without its trailer. No block is empty.
type extent struct{ offset, length uint32 }

// extents maps the hashes of keys to blocks. A read asks several, mostly in vain, and none is in the
// processor's cache; so each answers from one place in memory, where Go's map would take three.
type extents []extentSlot

type extentSlot struct {
	hash uint32
	extent
}

func newExtents(keys int) extents { return make(extents, 2*keys+1) }

// slot returns the one that has a hash, or else the empty one where it belongs.
func (e extents) slot(hash uint32) *extentSlot {
	at := int(uint64(hash*0x9E3779B1) * uint64(len(e)) >> 32)
	for e[at].length != 0 && e[at].hash != hash {
		if at++; at == len(e) {
			at = 0
		}
	}
	return &e[at]
}
