package syntax

import (
	"fmt"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

// levels lists MySQL's infix operators from the loosest to the tightest.
var levels = [][]string{
	{"OR", "||"}, {"XOR"}, {"AND", "&&"}, {"=", "<=>", "<", ">=", "!="}, {"|"}, {"&"}, {"<<", ">>"},
	{"+", "-"}, {"*", "/", "%", "DIV", "MOD"}, {"^"},
}

func TestEveryPairOfOperatorsGroupsAsInMySQL(t *testing.T) {
	level := map[string]int{}
	for i, operators := range levels {
		for _, op := range operators {
			level[op] = i
		}
	}
	for first := range level {
		for second := range level {
			grouped := "(a %s b) %s c"
			if level[second] > level[first] {
				grouped = "a %s (b %s c)"
			}
			got := check.Must(ParseExpr(fmt.Sprintf("a %s b %s c", first, second)))
			check.Equal(t, show(got), show(check.Must(ParseExpr(fmt.Sprintf(grouped, first, second)))))
		}
	}
}
