package store

import "strings"

// AppendFirst appends the first entry that starts with a prefix, if there is one. It is First for
// the lookup of a key, which in a cached leaf takes one search, and neither an iterator nor memory.
func (v *View) AppendFirst(dst []byte, space Space, prefix []byte) ([]byte, error) {
	if v.pending[space] == nil {
		if found, sure := v.probe(dst, space, frozen(prefix)); sure {
			return found, nil
		}
	}
	entry, err := v.First(space, Prefixed(string(prefix)), Forward)
	return append(dst, entry...), err
}

func (v *View) probe(dst []byte, space Space, prefix string) (_ []byte, sure bool) {
	d, err := v.version.directory(space)
	if err != nil {
		return nil, false
	}
	p := d.find(prefix)
	l := d.leaf(p)
	b, applied, cached := v.version.cachedEntries(space, l)
	if !cached || len(l.notes)-applied > fewNoteBytes || anyStartsWith(l.notes[applied:], prefix) {
		return nil, false
	}
	at := b.searchCold(prefix, d.bounds(p), int(l.count), &v.touched)
	if at == b.len() {
		return nil, false // it may be in the next leaf
	}
	if found := append(append(dst, b.prefix()...), b.suffix(at)...); strings.HasPrefix(frozen(found[len(dst):]), prefix) {
		return found, true
	}
	return dst, true
}

func anyStartsWith(log []byte, prefix string) bool {
	for len(log) > 0 {
		var c change
		if c, log = cutChange(log); strings.HasPrefix(c.entry, prefix) {
			return true
		}
	}
	return false
}
