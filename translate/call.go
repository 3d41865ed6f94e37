package translate

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
)

// callFor returns the tightest call that finds a range, and false if the index takes none.
func (t *translation) callFor(r keyRange, p *Plan) (Call, bool) {
	x := t.index
	switch {
	case x.Kind == index.IndexItem:
		return t.tpiCall(r, p)
	case r.isPoint():
		return chainCall(x, r.low.Part), true
	case !x.BTree:
		return Call{}, false
	case x.IsClassic():
		return t.structuredCall(itemArgument(&x.Segments[0], &r.span))
	default:
		return t.structuredCall(partsArgument(r))
	}
}

// chainCall finds one value of a key or search item.
func chainCall(x *index.Index, p index.Part) Call {
	if x.Kind == index.MasterKey {
		return Call{Calculated: true, Mode: 7, Argument: p.Bytes}
	}
	return Call{Mode: 10, Argument: p.Bytes}
}

// mode picks between a mode that counts and its faster twin.
func (t *translation) mode(counting, fast int) int {
	if t.Count {
		return counting
	}
	return fast
}

func (t *translation) structuredCall(a index.Structured) (Call, bool) {
	argument, err := a.Bytes()
	return Call{Mode: t.mode(4, 24), Argument: string(argument)},
		err == nil && index.Resolve(t.Indexes, t.index.Name, 24) == t.index
}

// itemArgument uses only the operators that TurboIMAGE has.
func itemArgument(segment *index.Segment, s *span) index.Structured {
	switch {
	case s.isOnePart() && segment.IsText():
		return index.Structured{Operator: index.PartialKey, First: s.low.Bytes}
	case !s.hasHigh():
		low := wholeEdge(segment, s.low.Edge)
		return index.Structured{Operator: lowOperator(low), First: low.Bytes}
	case !s.hasLow():
		high := wholeEdge(segment, s.high.Edge)
		return index.Structured{Operator: highOperator(high), First: high.Bytes}
	}
	first, last := closedEnds(segment, s)
	return index.Structured{Operator: index.Between, First: first, Second: last}
}

func lowOperator(e index.Edge) index.Operator {
	if e.After {
		return index.Greater
	}
	return index.GreaterOrEqual
}

func highOperator(e index.Edge) index.Operator {
	if e.After {
		return index.LessOrEqual
	}
	return index.Less
}

// partsArgument returns the structured argument of version 1, which can say any range.
func partsArgument(r keyRange) index.Structured {
	join := func(last index.Part) string { return index.JoinParts(append(slices.Clip(r.leading), last)...) }
	a := index.Structured{Version: 1, First: join(r.low.Part)}
	switch {
	case r.isPoint():
		a.Operator = index.Equal
	case r.isOnePart():
		a.Operator = index.PartialKey
	case !r.hasHigh():
		a.Operator = lowOperator(r.low.Edge)
	case !r.hasLow():
		a.Operator, a.First = highOperator(r.high.Edge), join(r.high.Part)
	default:
		brackets := []byte("[)")
		if r.low.After {
			brackets[0] = '('
		}
		if r.high.After {
			brackets[1] = ']'
		}
		a.Operator, a.Second = index.Operator(brackets), join(r.high.Part)
	}
	return a
}

func (t *translation) tpiCall(r keyRange, p *Plan) (Call, bool) {
	x := t.index
	if r.isWholeIndex() {
		if p.Backward {
			return Call{Mode: 500}, true
		}
		return Call{Mode: 100}, true
	}
	if len(r.leading) == 0 {
		if argument, ok := spellSpan(x, &r.span); ok {
			return Call{Mode: t.mode(1, 21), Argument: argument}, true
		}
	}
	t.loose = t.loose || len(r.terms) > 0
	if !x.IsClassic() {
		return t.structuredCall(partsArgument(r))
	}
	if call, ok := t.relationalCall(r, p); ok && !t.Count {
		t.loose = t.loose || call.Until != nil
		return call, true
	}
	leading := joinBytes(r.leading)
	first, last := closedEnds(&x.Segments[len(r.leading)], &r.span)
	for i := len(r.leading) + 1; i < len(x.Segments); i++ {
		first += wholeEdge(&x.Segments[i], index.Before(anyValue)).Bytes
		last += wholeEdge(&x.Segments[i], index.After(anyValue)).Bytes
	}
	return Call{Mode: t.mode(11, 22), Argument: leading + first + leading + last}, true
}

func joinBytes(parts []index.Part) string {
	var b strings.Builder
	for _, part := range parts {
		b.WriteString(part.Bytes)
	}
	return b.String()
}

// relationalCall returns a call in one of the modes 1nn to 5nn, where that is
// the right one. Those leave the pointer at one end, so an order decides which.
func (t *translation) relationalCall(r keyRange, p *Plan) (call Call, ok bool) {
	const equal, greater, atLeast, less, atMost = 100, 200, 300, 400, 500
	x := t.index
	oneEnd := len(r.leading) == 0 && r.hasLow() != r.hasHigh()
	fromEnd, simple := oneEnd && r.hasHigh(), oneEnd || r.isOnePart()
	if !simple || p.Ordered && fromEnd != p.Backward {
		if !simple && len(r.leading) == 0 || !slices.ContainsFunc(x.Segments, func(s index.Segment) bool { return s.IsText() }) {
			return call, false
		}
		call.Until, fromEnd = &r.keys, p.Backward
	}
	var start index.Edge
	switch {
	case r.isOnePart() && call.Until == nil:
		start, call.Mode = r.low.Edge, equal
	case fromEnd && r.high.After:
		start, call.Mode = r.high.Edge, atMost
	case fromEnd:
		start, call.Mode = r.high.Edge, less
	case r.low.After:
		start, call.Mode = r.low.Edge, greater
	default:
		start, call.Mode = r.low.Edge, atLeast
	}
	call.Argument = joinBytes(r.leading) + start.Bytes
	const longest = 98
	switch size := len(call.Argument); {
	case size == 0:
	case size == x.Size():
		call.Mode += 99
	case size%2 == 0 && size/2 <= longest && (start.Kind != index.Prefix || size > longest):
		call.Mode += size / 2
	case size <= longest:
		call.Mode = -call.Mode - size
	default:
		return call, false
	}
	return call, true
}
