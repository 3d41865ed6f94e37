// Package sqlname spells the names of IMAGE in SQL.
package sqlname

import (
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/internal/value"
)

var speller = strings.NewReplacer("+", "_", "-", "_", "*", "_", "/", "_", "?", "_", "'", "_", "%", "_", "&", "_", "@", "_")

// Of returns an IMAGE name as SQL spells it, unless that collides with another.
func Of(name string) string { return speller.Replace(strings.ToLower(name)) }

// Distinct settles collisions. A name that SQL spells as it was written
// keeps that spelling; of the others the first does, and the rest get _2, _3 and so on.
func Distinct(wanted, written []string) []string {
	names, taken := make([]string, len(wanted)), map[string]bool{}
	claim := func(i int, name string) {
		if names[i] == "" && !taken[value.Fold(name)] {
			names[i], taken[value.Fold(name)] = name, true
		}
	}
	for i, name := range wanted {
		if strings.EqualFold(name, written[i]) {
			claim(i, name)
		}
	}
	for i, name := range wanted {
		claim(i, name)
	}
	for i, name := range wanted {
		for suffix := 2; names[i] == ""; suffix++ {
			claim(i, name+"_"+strconv.Itoa(suffix))
		}
	}
	return names
}
