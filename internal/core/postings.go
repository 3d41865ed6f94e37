package core

import (
	"github.com/dbfind/dbfind/internal/keyword"
	"github.com/dbfind/dbfind/internal/recordnumber"
	"github.com/dbfind/dbfind/internal/store"
)

const postingsAhead = 256

// postings goes through the records that have one word, which its entries list in ascending order.
type postings struct {
	*wordSearch
	word    string
	bounds  store.Range
	entries store.Iterator
	reach   uint64 // a record further ahead than this is sought, and not walked to

	ahead []uint64 // read, and not yet passed
	last  uint64   // of those
	size  int      // of the last read
	room  [postingsAhead]uint64
}

// isWhole reports whether a query is one word that its entries hold uncut.
func isWhole(q *keyword.Query) bool { return q.Kind == keyword.Word && len(q.Text) <= MaxWordBytes }

// read returns the next records, at most so many.
func (p *postings) read(size int) []uint64 {
	numbers, keySize := p.room[:0], len(p.word)+len(wordEnds)
	for len(numbers) < size {
		entry := p.entries.Next()
		if len(entry) <= keySize {
			p.OK(p.entries.Err())
			break
		}
		number, ok := recordnumber.OfThreeDigits(entry[keySize:])
		if !ok {
			number = recordnumber.Of(entry)
		}
		numbers = append(numbers, number)
	}
	p.visited += int64(len(numbers))
	return numbers
}

// readTowards reads more at a time while the records sought lie close, and one after a seek. It reports false at the end.
func (p *postings) readTowards(number uint64) bool {
	if p.size = min(2*p.size+1, postingsAhead); number-p.last > p.reach {
		var buffer [64]byte
		p.entries.Narrow(store.Range{Low: string(p.AppendEntry(buffer[:0], p.word, number)), High: p.bounds.High})
		p.size = 1
	}
	if p.ahead = p.read(p.size); len(p.ahead) > 0 {
		p.last = p.ahead[len(p.ahead)-1]
	}
	return len(p.ahead) > 0
}

// keep cuts some ascending records, which follow those of the last call, to those that have the word.
func (p *postings) keep(numbers []uint64) []uint64 {
	kept, i := 0, 0
	for i < len(numbers) && (len(p.ahead) > 0 || p.readTowards(numbers[i])) {
		ahead, j := p.ahead, 0
		// Which list is behind cannot be predicted, so nothing here branches on it.
		for i < len(numbers) && j < len(ahead) {
			a, b := numbers[i], ahead[j]
			numbers[kept] = a
			kept, i, j = kept+oneIf(a == b), i+oneIf(a <= b), j+oneIf(b <= a)
		}
		p.ahead = ahead[j:]
	}
	return numbers[:kept]
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
