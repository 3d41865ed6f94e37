package schema

import (
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

var withExtensions = `BEGIN DATA BASE D;
PASSWORDS: 5 HASHED-AS
  pbkdf2:SALT:
  ` + strings.Repeat("0f", 32) + `;
ITEMS: A, X2;
IITEMS: LEFT (AL) = A; RIGHT (ar) = A; BOTH (AR, EMPTY) = A;
SETS: NAME: S, DETAIL; ENTRY: A; INDEX: LEFT, RIGHT, BOTH;
END.`

func TestHashesAndIndexOptionsPrintAndReadBack(t *testing.T) {
	s := check.Must(Parse(check.Must(Parse(withExtensions)).String()))
	check.Slice(t, s.Passwords, []Password{{Class: 5, Hash: "pbkdf2:SALT:" + strings.Repeat("0f", 32)}})
	for i, want := range [][2]bool{{false, false}, {true, false}, {true, true}} {
		check.Equal(t, [2]bool{s.IndexItems[i].RightJustified, s.IndexItems[i].SkipEmpty}, want)
	}
	_, err := Parse(strings.Replace(withExtensions, "(AL)", "(AX)", 1))
	check.ErrorContains(t, err, "EMPTY, AL, AR or KEYWORD")
	_, err = Parse(withExtensions[:strings.Index(withExtensions, "0f")])
	check.ErrorContains(t, err, "no hash")
}
