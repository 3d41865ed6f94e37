package expr

import (
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/internal/wildcard"
)

func like(env *Env, n *Node) decider {
	x, text, escape := n.Args[0].Compile(env), n.Args[1].Compile(env), n.Args[2].Compile(env)
	caseBlind := CollationOf(n.Args[:2]...).CaseBlind
	var pattern wildcard.Pattern
	var readFrom [2]value.Value
	return func() truth {
		v, source := x(), [2]value.Value{text(), escape()}
		if source[0].IsNull() || source[1].IsNull() {
			return maybe
		}
		if source != readFrom {
			if utf8.RuneCountInString(source[1].String()) > 1 {
				env.Fail(dberr.At(n.At, dberr.BadArgument, "Incorrect arguments to ESCAPE: %s is not one character", dberr.Quote(source[1].String())))
				return maybe
			}
			pattern, readFrom = wildcard.Like(source[0].String(), source[1].String()), source
			for i := 0; caseBlind && i < len(pattern); i++ {
				pattern[i].Text = value.Fold(pattern[i].Text)
			}
		}
		if v.IsNull() {
			return maybe
		}
		subject := v.String()
		if caseBlind {
			subject = value.Fold(subject)
		}
		return truthOf(pattern.Match(subject, v.Kind() != value.Bytes))
	}
}
