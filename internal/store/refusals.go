package store

import "sync/atomic"

// refusals remembers the keys that a full cache has turned away lately.
type refusals struct {
	hashes  []atomic.Uint32
	repeats atomic.Uint32
	oneIn   uint32 // so many of the keys that come again gets in
}

func newRefusals(cacheBytes int64, oneIn uint32) *refusals {
	const bytesPerRefusal = 4 << 10
	return &refusals{hashes: make([]atomic.Uint32, 1+min(max(cacheBytes, 0)/bytesPerRefusal, 1<<22)), oneIn: oneIn}
}

// relents notes a key, and reports whether to let it in after all.
func (r *refusals) relents(key cacheKey) bool {
	hash := key.hash()
	return r.hashes[hash%uint64(len(r.hashes))].Swap(uint32(hash)) == uint32(hash) && r.repeats.Add(1)%r.oneIn == 0
}
