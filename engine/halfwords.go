package engine

import (
	"cmp"
	"encoding/binary"
	"math"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Halfwords is a buffer of IMAGE's 16-bit elements. Its methods count them from 1, as the manuals do.
type Halfwords []int16

// Element returns element n.
func (h Halfwords) Element(n int) int { return int(h[n-1]) }

// Double returns the number in elements n and n+1.
func (h Halfwords) Double(n int) int { return int(h[n-1])<<16 | int(uint16(h[n])) }

// Text returns the characters in the elements from first to last, without trailing blanks.
func (h Halfwords) Text(first, last int) string {
	return strings.TrimRight(string(h[first-1:last].Bytes()), " ")
}

// Bytes returns the buffer as an HP 3000 holds it.
func (h Halfwords) Bytes() []byte {
	b := make([]byte, 0, 2*len(h))
	for _, n := range h {
		b = binary.BigEndian.AppendUint16(b, uint16(n))
	}
	return b
}

// halfwordWriter keeps the first thing that did not fit.
type halfwordWriter struct {
	words Halfwords
	err   error
}

func (w *halfwordWriter) overflow(format string, args ...any) {
	w.err = cmp.Or(w.err, error(dberr.New(dberr.OutOfRange, format, args...)))
}

func (w *halfwordWriter) add(numbers ...int) {
	for _, n := range numbers {
		if n != int(int16(n)) {
			w.overflow("%d does not fit a halfword; read the Status or the Catalog in Go", n)
		}
		w.words = append(w.words, int16(n))
	}
}

func (w *halfwordWriter) addDouble(numbers ...uint64) {
	for _, n := range numbers {
		if n > math.MaxInt32 {
			w.overflow("%d does not fit two halfwords; read the Status or the Catalog in Go", n)
		}
		w.words = append(w.words, int16(n>>16), int16(n))
	}
}

func (w *halfwordWriter) addFlags(flags ...bool) {
	for _, flag := range flags {
		if w.add(0); flag {
			w.words[len(w.words)-1] = 1
		}
	}
}

// addList adds how many numbers there are, and then those.
func (w *halfwordWriter) addList(numbers []int) {
	w.add(len(numbers))
	w.add(numbers...)
}

func (w *halfwordWriter) addText(text string, halfwords int) {
	if len(text) > 2*halfwords {
		w.overflow("%s does not fit %d halfwords; read the Catalog in Go", dberr.Quote(text), halfwords)
	}
	text += strings.Repeat(" ", 2*halfwords)
	for i := range halfwords {
		w.words = append(w.words, int16(text[2*i])<<8|int16(text[2*i+1]))
	}
}

// fill adds zeros up to a length.
func (w *halfwordWriter) fill(length int) { w.add(make([]int, length-len(w.words))...) }

func (w *halfwordWriter) result() (Halfwords, error) {
	if w.err != nil {
		return nil, w.err
	}
	return w.words, nil
}
