package store

// View reads one version of the database, with any writes of its transaction
// laid over it. It serves one goroutine at a time.
type View struct {
	store   *Store
	version *version
	pending map[Space]*pending

	lastPageKey cacheKey
	lastPage    page
	touched     byte // keeps the compiler from dropping loads that only warm the processor's cache
}

// Fork returns a second view of the same state, which later writes leave alone.
func (v *View) Fork() *View {
	v.store.mu.Lock()
	v.store.views++
	v.store.mu.Unlock()
	fork := &View{store: v.store, version: v.version.hold()}
	if len(v.pending) > 0 {
		fork.pending = make(map[Space]*pending, len(v.pending))
		for space, p := range v.pending {
			fork.pending[space] = &pending{records: p.records.Copy(), entries: p.ordered().Copy()}
		}
	}
	return fork
}

// moveTo takes over a reference to a version.
func (v *View) moveTo(next *version) {
	v.version.release()
	v.version, v.lastPage = next, ""
}

// Close ends the view.
func (v *View) Close() error {
	v.version.release()
	s := v.store
	s.mu.Lock()
	defer s.mu.Unlock()
	s.views--
	return s.closeIfIdle()
}

// Version tells apart the commits that views start from.
func (v *View) Version() uint64 { return v.version.contents }
