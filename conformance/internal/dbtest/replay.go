package dbtest

import (
	"fmt"
	"strings"
)

// Replay turns the rows of EXPLAIN for one set into a condition of DBFIND() calls that finds the same records.
func Replay(calls [][]string) string {
	const call, item, mode, argument, note = 1, 2, 3, 4, 7
	var conditions, numbered []string
	for i, row := range calls {
		switch {
		case row[call] == "none":
			return "FALSE"
		case row[mode] == "NULL":
			return "TRUE"
		case row[mode] == "7":
			conditions = append(conditions, fmt.Sprintf("DBFIND(`%s`, %s, 10)", row[item], row[argument]))
		default:
			conditions = append(conditions, fmt.Sprintf("DBFIND(`%s`, %s, %s)", row[item], row[argument], row[mode]))
		}
		numbered = append(numbered, fmt.Sprintf("[%d]", i+1), conditions[i])
	}
	if _, formula, combines := strings.Cut(calls[len(calls)-1][note], "; reads "); combines {
		formula, _, _ = strings.Cut(formula, ";")
		return strings.NewReplacer(numbered...).Replace(formula)
	}
	return strings.Join(conditions, " OR ")
}
