package syntax

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/dberr"
)

// FuzzParse checks that a refusal has a position and is never an internal error, that
// the Splitter cuts where Parse does, and that all text kept in a tree reads back.
func FuzzParse(f *testing.F) {
	for folder, prefix := range map[string]string{"statements": "", "expressions": "SELECT "} {
		for _, path := range caseFiles(folder) {
			for _, c := range readCases(path) {
				if !c.isRemark() {
					f.Add(prefix + c.sql())
				}
			}
		}
	}
	f.Fuzz(func(t *testing.T, sql string) {
		script, err := Parse(sql)
		if err != nil {
			if e, ok := errors.AsType[*dberr.Error](err); !ok || e.Line == 0 || e.Number == dberr.Internal {
				t.Fatal(err)
			}
			return
		}
		splitter := NewSplitter(strings.NewReader(sql))
		for _, parsed := range script {
			text, start, err := splitter.Next()
			check.NoError(t, err)
			check.Equal(t, text, parsed.Text)
			again := check.Must(ParseAt(text, start))[0].Statement
			check.Equal(t, show(again), show(parsed.Statement))
			check.Equal(t, again.Position(), parsed.Statement.Position())
			checkKeptText(t, parsed.Statement)
		}
		_, _, err = splitter.Next()
		check.Equal(t, err, io.EOF)
	})
}

// A token without bytes would be read again and again.
func TestEveryShortTextIsScannedToItsEnd(t *testing.T) {
	var extend func(text string)
	extend = func(text string) {
		if _, err := Parse("DO " + text); dberr.Has(err, dberr.TooLarge) || dberr.Has(err, dberr.Internal) {
			t.Fatalf("%q: %v", text, err)
		}
		for _, c := range "x.0e`'@:#/*!" {
			if len(text) < 4 {
				extend(text + string(c))
			}
		}
	}
	extend("")
}

func checkKeptText(t *testing.T, statement Statement) {
	var stored []*StoredExpr
	switch s := statement.(type) {
	case *CreateView:
		check.Equal(t, show(check.Must(Parse(s.Text))[0].Statement), show(s.Query))
	case *CreateTable:
		for _, column := range s.Columns {
			stored = append(stored, column.Default, column.OnUpdate)
		}
		for _, constraint := range s.Constraints {
			stored = append(stored, constraint.Check)
		}
	}
	for _, x := range stored {
		if x != nil {
			check.Equal(t, show(check.Must(ParseExpr(x.Text))), show(x.X))
		}
	}
}
