package spill

// Set tells the first row of each key from the others. Past the budget it can
// no longer answer at once, and hands the remaining first rows out at the end.
type Set struct {
	share    Share
	seen     map[string]struct{}
	overflow *Sorter
	lastKey  string
	started  bool
}

// Add reports whether a key is new. If the answer must wait for Rest, it calls payload and reports false.
func (s *Set) Add(key []byte, payload func() []byte) bool {
	if _, ok := s.seen[string(key)]; ok {
		return false
	}
	if s.overflow == nil && s.share.IsOver() {
		s.overflow = &Sorter{Share: Share{Budget: s.share.Budget}}
	}
	if s.overflow != nil {
		s.overflow.Add(key, payload())
		return false
	}
	if s.seen == nil {
		s.seen = map[string]struct{}{}
	}
	s.seen[string(key)] = struct{}{}
	s.share.Take(int64(len(key) + rowOverhead))
	return true
}

// Rest returns, one by one, the first payload of each key that Add could not answer for.
func (s *Set) Rest() (string, bool) {
	for s.overflow != nil {
		row, ok := s.overflow.Next()
		if !ok {
			break
		}
		if !s.started || row.Key != s.lastKey {
			s.started, s.lastKey = true, row.Key
			return row.Payload, true
		}
	}
	return "", false
}

// Reset frees all, and makes the set ready for other keys.
func (s *Set) Reset(b *Budget) {
	if s.share.Budget != nil {
		s.share.Release()
	}
	if s.overflow != nil {
		s.overflow.Reset(nil)
	}
	*s = Set{share: Share{Budget: b}}
}
