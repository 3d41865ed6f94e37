package expr

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// CollationOf returns the collation under which the nodes' values compare.
func CollationOf(nodes ...*Node) value.Collation {
	types := make([]Type, len(nodes))
	for i, n := range nodes {
		if types[i] = n.Type; n.Collated {
			return n.Type.Collation
		}
	}
	return function.CollationOf(types...)
}

// SharedDomain returns a domain in which the keys of two nodes are equal
// exactly when their values are. There is none for text and a number.
func SharedDomain(a, b *Node) (value.Domain, bool) {
	x, y := a.Type.Kind, b.Type.Kind
	return value.Domain{Kind: max(x, y), Collation: CollationOf(a, b)},
		x.IsNumber() && y.IsNumber() || x.IsString() && y.IsString() ||
			x.IsTemporal() && y.IsTemporal() && (x == value.Time) == (y == value.Time)
}

// operand compiles one side of a comparison. A constant is brought to the
// domain of the other side, just as an index search would bring it.
func operand(env *Env, n, other *Node, at dberr.Position) Eval {
	eval, domain := n.For(other.Type).Compile(env), other.Type.Domain
	if !n.IsConstant() || other.IsConstant() || domain.Kind == value.Null || domain.Kind.IsString() {
		return eval
	}
	return once(env, func() value.Value {
		v, err := domain.Coerce(eval())
		return env.Check(v, err, &at)
	})
}

// outcomes says, for each comparator, whether it holds when the left side is less, equal and greater.
var outcomes = map[syntax.Comparator][3]truth{
	syntax.Equal: {no, yes, no}, syntax.NullSafeEqual: {no, yes, no}, syntax.NotEqual: {yes, no, yes},
	syntax.Less: {yes, no, no}, syntax.LessOrEqual: {yes, yes, no},
	syntax.Greater: {no, no, yes}, syntax.GreaterOrEqual: {no, yes, yes},
}

func comparison(env *Env, name string, a, b *Node, at dberr.Position) decider {
	left, right, collation := operand(env, a, b, at), operand(env, b, a, at), CollationOf(a, b)
	outcome, nullSafe := outcomes[syntax.Comparator(name)], syntax.Comparator(name) == syntax.NullSafeEqual
	return func() truth {
		x, y := left(), right()
		switch {
		case !x.IsNull() && !y.IsNull():
			return outcome[value.Compare(x, y, collation)+1]
		case nullSafe:
			return truthOf(x.IsNull() && y.IsNull())
		default:
			return maybe
		}
	}
}

func between(env *Env, n *Node) decider {
	x, load := held(env, n.Args[0])
	both := connect([]decider{comparison(env, ">=", x, n.Args[1], n.At), comparison(env, "<=", x, n.Args[2], n.At)}, no)
	return func() truth {
		load()
		return both()
	}
}

// A list longer than this is looked up, not walked.
const shortList = 8

func in(env *Env, n *Node) decider {
	x, load := held(env, n.Args[0])
	var terms []decider
	var constants []Eval
	for _, item := range n.Args[1:] {
		if len(n.Args) > shortList && item.IsConstant() && !x.IsConstant() && x.Type.Kind != value.Null && CollationOf(x, item) == x.Type.Collation {
			constants = append(constants, operand(env, item, x, n.At))
		} else {
			terms = append(terms, comparison(env, "=", x, item, n.At))
		}
	}
	if constants != nil {
		terms = append(terms, (&constantSet{env: env, x: x.Compile(env), domain: x.Type.Domain, items: constants}).contains)
	}
	some := connect(terms, yes)
	return func() truth {
		load()
		return some()
	}
}

// constantSet is the constants of an IN list.
type constantSet struct {
	env    *Env
	x      Eval
	domain value.Domain
	items  []Eval

	memo    Memo
	keys    map[string]struct{}
	others  []value.Value // of another class than x, such as numbers against text
	hasNull bool
	key     []byte
}

func (s *constantSet) fill() {
	s.keys, s.others, s.hasNull = make(map[string]struct{}, len(s.items)), nil, false
	for _, item := range s.items {
		switch v := item(); {
		case v.IsNull():
			s.hasNull = true
		case v.Kind().IsString() == s.domain.Kind.IsString():
			s.key = s.domain.AppendKey(s.key[:0], v)
			s.keys[string(s.key)] = struct{}{}
		default:
			s.others = append(s.others, v)
		}
	}
}

func (s *constantSet) contains() truth {
	if s.memo.IsStale(s.env) {
		s.fill()
	}
	x := s.x()
	if x.IsNull() {
		return maybe
	}
	s.key = s.domain.AppendKey(s.key[:0], x)
	if _, ok := s.keys[string(s.key)]; ok {
		return yes
	}
	for _, other := range s.others {
		if value.Compare(x, other, s.domain.Collation) == 0 {
			return yes
		}
	}
	if s.hasNull {
		return maybe
	}
	return no
}
