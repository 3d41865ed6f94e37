package schema

import (
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

func TestEloquenceSizesCountBytes(t *testing.T) {
	parse := func(declaration string) (*Schema, error) {
		return ParseEloquence("BEGIN DATABASE D; << to the end of the line\nITEMS: A, " + declaration + "; << or closed >> SETS: END.")
	}
	for native, want := range map[string]string{
		"I": "I1", "I2": "I1", "D": "I2", "I4 (17)": "I2", "I8": "I4", "K4": "K2", "S": "E2", "R4": "E2", "L": "E4", "3R8": "3E4",
		"X10 (2) (1/2)": "X10 (1/2)", "B4 (1/2)": "B4 (1/2)", "P8": "P8",
	} {
		if printed := check.Must(parse(native)).String(); !strings.Contains(printed, " "+want+";") {
			t.Errorf("%s is not %s in %s", native, want, printed)
		}
	}
	_, err := parse("R2")
	check.ErrorContains(t, err, `line 2, column 11: "R2" is no type in Eloquence's dialect`)
}
