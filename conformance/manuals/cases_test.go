package manuals

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/schema"
)

// search is one case of a file in testdata.
type search struct {
	place string
	kind  string // index, btree or hashed
	types []string
	flags schema.Flags

	mode      int
	argument  string
	yes, no   []string
	uncounted bool
	fails     engine.Condition
}

var word = regexp.MustCompile(`"(\\.|[^"])*"|\S+`)

func readSearches(t *testing.T) (all []*search) {
	for _, path := range check.Must(filepath.Glob("testdata/*.txt")) {
		var setting search
		for i, line := range strings.Split(string(check.Must(os.ReadFile(path))), "\n") {
			words := word.FindAllString(line, -1)
			if len(words) == 0 || words[0] == "#" {
				continue
			}
			for j, w := range words {
				if w[0] == '"' {
					words[j] = check.Must(strconv.Unquote(w))
				}
			}
			switch words[0] {
			case "index", "btree", "hashed":
				setting = search{kind: words[0], types: words[1:]}
			case "flags":
				setting.flags = schema.Flags{BTreeMode1: words[1] == "on", Wildcard: words[2][0]}
			case "find":
				s := setting
				s.place, s.mode, s.argument = fmt.Sprintf("%s:%d", filepath.Base(path), i+1), check.Must(strconv.Atoi(words[1])), words[2]
				all = append(all, &s)
			default:
				all[len(all)-1].expect(t, words)
			}
		}
	}
	return all
}

func (s *search) expect(t *testing.T, words []string) {
	switch words[0] {
	case "yes":
		s.yes = words[1:]
	case "no":
		s.no = words[1:]
	case "uncounted":
		s.uncounted = true
	case "fails":
		s.fails = engine.Condition(check.Must(strconv.Atoi(words[1])))
	default:
		t.Fatalf("%s: unknown word %q", s.place, words[0])
	}
}

// schemaText declares a master and a detail, each with the key in K1, K2 and so on, and the entry as the file spells it in LABEL.
func (s *search) schemaText() string {
	var items, names []string
	for i, typ := range s.types {
		items, names = append(items, fmt.Sprintf("K%d, %s;", i+1, typ)), append(names, fmt.Sprintf("K%d", i+1))
	}
	head, key := "BEGIN DATA BASE CASES; ITEMS: LABEL, X24; "+strings.Join(items, " "), strings.Join(names, ", ")
	if s.kind == "index" {
		return head + " IITEMS: K = " + key + `; SETS:
			NAME: HEADS, MANUAL; ENTRY: LABEL(0), ` + key + `; INDEX: K;
			NAME: DETAILS, DETAIL; ENTRY: LABEL, ` + key + "; INDEX: K; END."
	}
	return head + " SETS: NAME: HEADS, MANUAL" + map[string]string{"btree": " /INDEXED"}[s.kind] + `; ENTRY: LABEL, K1(1);
		NAME: DETAILS, DETAIL; ENTRY: LABEL, K1(HEADS); END.`
}

func (s *search) item() string {
	if s.kind == "index" {
		return "K"
	}
	return "K1"
}
