package exec

import (
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/translate"
)

// Native is SQL's DBFIND(item, argument, mode).
type Native struct {
	Run      *Run
	Set      *core.Set
	Source   *expr.Source
	Indexes  []*index.Index // that the user may search
	Keywords []*index.Index // likewise
	Item     string
	At       dberr.Position

	Mode          *expr.Node
	Operator      *expr.Node // of STRUCTURED, or nil
	First, Second []NativeTerm
}

// NativeTerm is the value of one segment.
type NativeTerm struct {
	*expr.Node
	Prefix bool
}

// Operands returns the nodes that the call is computed from.
func (n *Native) Operands() (nodes []*expr.Node) {
	if n.Operator != nil {
		nodes = append(nodes, n.Operator)
	}
	for _, terms := range [...][]NativeTerm{n.First, n.Second} {
		for _, term := range terms {
			nodes = append(nodes, term.Node)
		}
	}
	return append(nodes, n.Mode)
}

func (n *Native) place(err error) error {
	if n == nil {
		return err
	}
	return dberr.Place(err, n.At)
}

func (n *Native) terms(terms []NativeTerm) (values []index.Term) {
	for _, term := range terms {
		values = append(values, index.Term{Value: term.Compile(&n.Run.Env)(), Prefix: term.Prefix})
	}
	return values
}

// plan has no call if the argument is NULL or wrong.
func (n *Native) plan() translate.Plan {
	env := &n.Run.Env
	given := n.Mode.Compile(env)()
	number, ok := expr.WholeNumber(given)
	mode := int(int16(number))
	if !ok || int64(mode) != number {
		env.Fail(n.place(dberr.Image(dberr.BadMode, dberr.BadArgument, "DBFIND has no mode %s; give a whole number, such as 21", given.Literal())))
	}
	p := translate.Plan{Index: index.ResolveAny(n.Indexes, n.Keywords, n.Item, mode)}
	argument := index.Native{First: n.terms(n.First), Second: n.terms(n.Second)}
	if n.Operator != nil {
		argument.Operator = index.Operator(n.Operator.Compile(env)().String())
		if strings.TrimSpace(string(argument.Operator)) == "" {
			env.Fail(n.place(dberr.Image(dberr.BadOperator, dberr.BadArgument, "the operator of STRUCTURED is empty; give one such as '>='")))
		}
	} else if len(argument.First) == 1 && argument.First[0].Value.IsNull() {
		return p
	}
	if env.Err != nil {
		return p
	}
	if bytes, err := argument.Argument(p.Index, mode); n.Run.ok(n.place(err)) {
		p.Calls = []translate.Call{{Mode: mode, Argument: bytes}}
	}
	return p
}

// Test returns DBFIND() as a condition on the current record, for where it cannot be the call that finds it.
func (n *Native) Test() expr.Eval {
	isConstant := true
	for _, operand := range n.Operands() {
		operand.Compile(&n.Run.Env)
		isConstant = isConstant && operand.IsConstant()
	}
	var memo expr.Memo
	var p translate.Plan
	var working core.WorkingSet
	var words core.KeywordSet
	var entry []byte
	return func() value.Value {
		if !isConstant || memo.IsStale(&n.Run.Env) {
			if p = n.plan(); len(p.Calls) > 0 && p.Index.Keywords != nil {
				n.Run.ok(n.place(n.Run.Tx.FindWords(&words, n.Set, p.Index, p.Calls[0].Mode, p.Calls[0].Argument)))
			} else if len(p.Calls) > 0 {
				n.Run.ok(n.place(n.Run.Tx.Find(&working, n.Set, p.Index, p.Calls[0].Mode, p.Calls[0].Argument, n.Run.Settings)))
			}
		}
		if n.Source.Record == "" || len(p.Calls) == 0 || n.Run.Err != nil {
			return value.Value{}
		}
		if p.Index.Keywords != nil {
			return value.NewBool(words.Admits(n.Source.Record))
		}
		entry, _ = p.Index.AppendKey(entry[:0], n.Source.Record)
		if p.Index.SkipEmpty && string(entry) == p.Index.EmptyKey() {
			return value.NewBool(false)
		}
		entry = p.Index.CompleteEntry(entry, n.Source.Record, n.Source.Number)
		return value.NewBool(working.Search.Contains(entry))
	}
}
