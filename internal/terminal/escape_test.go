package terminal

import (
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

func TestNothingActsWhereverTheWritesAreCut(t *testing.T) {
	const text = "é東😀\t\x1b[2J\r\u009b\u202e\xff\x7f\n"
	for cut := range len(text) {
		var out strings.Builder
		w := Safe(&out)
		check.Must(w.Write([]byte(text[:cut])))
		check.Must(w.Write([]byte(text[cut:])))
		check.Equal(t, out.String(), "é東😀\t"+`\x1b[2J\r\u009b\u202e\xff\x7f`+"\n")
	}
}
