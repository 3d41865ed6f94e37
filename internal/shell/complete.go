package shell

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/sqlname"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

var keywords = strings.Fields(`ADD ALL ALTER ANALYZE AND AS ASC AUTO_INCREMENT AVG BEGIN BETWEEN BIGINT BY CASE CAST CHAR
	CHECK COALESCE COLUMN COLUMNS COMMIT CONCAT CONSTRAINT COUNT CREATE CROSS DATABASE DATE DATETIME DBFIND DECIMAL DECIMALS
	DEFAULT DELETE DESC DESCRIBE DISTINCT DOUBLE DROP ELSE END EXCEPT EXISTS EXPLAIN FOREIGN FORMAT FROM GROUP HAVING IN INDEX
	INNER INSERT INTEGER INTERSECT INTERVAL INTO IS JOIN KEY LEFT LIKE LIMIT MAX MIN MODIFY NOT NULL OFFSET ON OR ORDER OUTER
	OVER PARTITION PRIMARY RECURSIVE REFERENCES RENAME REPLACE RETURNING RIGHT ROLLBACK SAVEPOINT SELECT SET SHOW STRUCTURED
	SUM TABLE TABLES TEXT THEN TRUNCATE UNION UNIQUE UPDATE USING VALUES VARCHAR VIEW WHEN WHERE WITH`)

var beforeTables = []string{"from", "join", "into", "update", "table", "describe", "truncate", "references", "schema"}

func breaksName(r rune) bool {
	return !unicode.In(r, unicode.L, unicode.N) && !strings.ContainsRune("_#$", r)
}

// complete returns the line around the word before the cursor, and what that word may become.
func (sh *Shell) complete(ctx context.Context, earlier, line string, cursor int) (head string, words []string, tail string) {
	before, tail := string([]rune(line)[:cursor]), string([]rune(line)[cursor:])
	head = strings.TrimRightFunc(before, func(r rune) bool { return !breaksName(r) })
	typed := before[len(head):]
	if strings.TrimSpace(before) == "" {
		return before, []string{"  "}, tail // a tab that indents, as in pasted text
	}
	if head == "." && earlier == "" {
		return "", starting(commandNames(sh.commands(ctx)), before), tail
	}
	// Without a catalog there are still keywords.
	_ = dbfolder.Snapshot(sh.Session, func(tx *core.Tx) error {
		words = starting(namesAfter(tx.Catalog(), sh.Session.Class(), head, earlier+" "+line), typed)
		return nil
	})
	for i, name := range words {
		if x, _ := syntax.ParseExpr(name); strings.ContainsFunc(name, breaksName) || !isColumn(x) {
			words[i] = syntax.QuoteName(name)
		}
	}
	if typed == "" || strings.HasSuffix(head, ".") || slices.Contains(beforeTables, lastWord(head)) && words != nil {
		return head, words, tail
	}
	for _, keyword := range starting(keywords, typed) {
		if typed == strings.ToLower(typed) {
			keyword = strings.ToLower(keyword)
		}
		if !slices.Contains(words, keyword) {
			words = append(words, keyword)
		}
	}
	return head, words, tail
}

func isColumn(x syntax.Expr) bool {
	_, ok := x.(*syntax.ColumnRef)
	return ok
}

func lastWord(text string) string {
	words := strings.FieldsFunc(strings.ToLower(text), breaksName)
	if len(words) == 0 {
		return ""
	}
	return words[len(words)-1]
}

// namesAfter returns sets where a table is due, and otherwise also the items of the sets that the statement names.
func namesAfter(c *core.Catalog, class core.Class, head, statement string) (names []string) {
	var mentioned []*core.Set
	for word := range strings.FieldsFuncSeq(statement, breaksName) {
		if set := c.Set(word); set != nil {
			mentioned = append(mentioned, set)
		}
	}
	switch last := lastWord(head); {
	case strings.HasSuffix(head, ".") && c.Set(last) != nil:
		return itemNames(class, []*core.Set{c.Set(last)}, false)
	case slices.Contains(beforeTables, last):
	case mentioned == nil:
		names = itemNames(class, c.Sets, last == "dbfind")
	default:
		names = itemNames(class, mentioned, last == "dbfind")
	}
	if strings.HasSuffix(head, ".") {
		return names
	}
	for _, set := range c.Sets {
		if class.MayRead(set) {
			names = append(names, set.Table)
		}
	}
	if class != core.Creator {
		return names // only compiling a view tells whether a class may know of it
	}
	for _, view := range c.Schema.Views {
		names = append(names, view.Name)
	}
	return names
}

func itemNames(class core.Class, sets []*core.Set, withIndexes bool) (names []string) {
	for _, set := range sets {
		for i, c := range set.Layout.Columns {
			if class.MayReadColumn(set, i) {
				names = append(names, c.Name)
			}
		}
		for i := 0; withIndexes && class.MayWrite(set) && i < len(set.Indexes); i++ {
			if x := set.Indexes[i]; x.FromSQL {
				names = append(names, x.Name)
			} else {
				names = append(names, sqlname.Of(x.Name))
			}
		}
	}
	return names
}

// starting leaves out a name with control characters, which the editor would print as it is.
func starting(names []string, typed string) (found []string) {
	for _, name := range names {
		if strings.HasPrefix(value.Fold(name), value.Fold(typed)) && value.IsPrintable(name) {
			found = append(found, name)
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}
