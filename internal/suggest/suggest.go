// Package suggest finds the name that a user may have meant.
package suggest

import (
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Hint returns "; did you mean …?" with the nearest of the known names, or "" if none is near.
func Hint(name string, known []string) string {
	const longest = 256
	best, fewest := "", 2+len(name)/4
	for i := 0; i < len(known) && len(name) <= longest; i++ {
		edits := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(known[i]))
		if 0 < edits && edits < min(fewest, len(name)) {
			best, fewest = known[i], edits
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + dberr.Quote(best) + "?"
}
