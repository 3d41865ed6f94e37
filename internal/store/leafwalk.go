package store

// leafWalk walks the entries of one version.
type leafWalk struct {
	version   *version
	space     Space
	bounds    Range
	direction Direction

	directory *directory
	at        position
	block     block
	buffer    []byte // holds the block if the cache does not
	from, to  int    // the entries of the block that are still to come
	more      bool   // the bounds go on past this leaf
	entry     []byte
	shared    int // bytes at the start of entry
	touched   byte
	err       error
}

func (w *leafWalk) open(v *version, space Space, r Range, d Direction) {
	*w = leafWalk{version: v, space: space, bounds: r, direction: d, entry: w.entry, buffer: w.buffer}
	if w.directory, w.err = v.directory(space); w.err != nil {
		return
	}
	switch {
	case d == Forward:
		w.enter(w.directory.find(r.Low))
	case r.High == "":
		w.enter(w.directory.last())
	default:
		w.enter(w.directory.find(r.High))
	}
}

// narrow looks first at the entries just ahead. With back set, the one that was read last is still to come.
func (w *leafWalk) narrow(r Range, back bool) {
	if w.bounds = r; w.err != nil {
		return
	}
	own := w.directory.bounds(w.at)
	switch {
	case !back && w.direction == Forward && own.Contains(r.Low):
		w.from = min(w.to, w.block.searchNear(r.Low, w.from, w.from))
	case !back && w.direction == Backward && r.High != "" && own.Contains(r.High):
		w.to = min(w.to, w.block.searchNear(r.High, w.from, w.to))
	default:
		w.open(w.version, w.space, r, w.direction)
	}
}

func (w *leafWalk) enter(p position) {
	w.at, w.from, w.to, w.more = p, 0, 0, false
	if w.block, w.err = w.version.entriesWithin(w.space, w.directory, p, w.bounds, &w.buffer); w.err != nil {
		return
	}
	own := w.directory.bounds(p)
	cutsLow, cutsHigh := !less(w.bounds.Low, own.Low), w.bounds.High != "" && (own.High == "" || !less(own.High, w.bounds.High))
	if cutsLow {
		w.from = w.search(w.bounds.Low, own)
	}
	switch {
	case !cutsHigh:
		w.to = w.block.len()
	case !cutsLow:
		w.to = w.search(w.bounds.High, own)
	default:
		w.to = w.block.searchNear(w.bounds.High, w.from, w.from)
	}
	if w.more = !cutsHigh && own.High != ""; w.direction == Backward {
		w.more = !cutsLow
	}
	w.entry = append(w.entry[:0], w.block.prefix()...)
	w.shared = len(w.entry)
}

func (w *leafWalk) search(entry string, own Range) int {
	return w.block.searchCold(entry, own, int(w.directory.leaf(w.at).count), &w.touched)
}

func (w *leafWalk) next() []byte {
	for w.from == w.to {
		if !w.more {
			return nil
		}
		p, _ := w.directory.next(w.at)
		if w.direction == Backward {
			p = w.directory.previous(w.at)
		}
		w.enter(p)
	}
	at := w.from
	if w.direction == Forward {
		w.from++
	} else {
		w.to--
		at = w.to
	}
	w.entry = append(w.entry[:w.shared], w.block.suffix(at)...)
	return w.entry
}
