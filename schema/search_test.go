package schema_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/schema"
)

const searchSchema = `BEGIN DATA BASE S;
ITEMS: TITLE, X20; TAGS, 4U6; YEAR, I1; PATH, X40; PAGE, I2;
IITEMS: K-ALL (KEYWORD) = TITLE, TAGS;
  K-LONG (keyword minlength 3 stopwords "the and für" "one two") = TITLE;
SETS: NAME: BOOKS, DETAIL; ENTRY: TITLE, TAGS; INDEX: K-ALL, K-LONG;
INDEPENDENT: I-FILES (1/2) = TITLE, YEAR REFERENCES PATH, PAGE;
  ENDS = TAGS REFERENCES PATH;
END.`

func TestKeywordAndIndependentIndexesPrintAndReadBack(t *testing.T) {
	s := check.Must(schema.Parse(searchSchema))
	check.Slice(t, s.IndexItems[1].Keywords.StopWords, []string{"the", "and", "für", "one", "two"})
	check.Equal(t, s.IndexItems[1].Keywords.MinLength, 3)
	files := s.Set("i_files")
	check.Equal(t, files.Independent && len(files.Items) == 4 && len(files.Indexes[0].Segments) == 2, true)
	if again := check.Must(schema.Parse(s.String())); !reflect.DeepEqual(s, again) {
		t.Fatalf("this reads back as another schema:\n%s", s)
	}
}

func TestMistakesInKeywordAndIndependentIndexes(t *testing.T) {
	for _, c := range [][3]string{
		{"TITLE, TAGS;", "TITLE, YEAR;", "takes whole X and U items"},
		{"TITLE, TAGS;", "TITLE:4;", "takes whole X and U items"},
		{"TITLE, TAGS;", "TITLE, TITLE;", "TITLE is in K-ALL twice"},
		{"(KEYWORD)", "(KEYWORD, EMPTY)", "no keys for EMPTY or AR"},
		{"minlength 3", "minlength 99", "from 1 to 32"},
		{`two"`, "two", "lack a closing quote"},
		{`"the and für" "one two"`, "the", `found "the"`},
		{"ENDS =", "BOOKS =", "has the name BOOKS already"},
		{"ENDS =", "K-ALL =", "has the name K-ALL already"},
		{"TAGS REFERENCES PATH", "TAGS", "write REFERENCES"},
		{"TAGS REFERENCES PATH", "PATH REFERENCES PATH", "PATH is in ENDS twice"},
	} {
		_, err := schema.Parse(strings.Replace(searchSchema, c[0], c[1], 1))
		check.ErrorContains(t, err, c[2])
	}
}
