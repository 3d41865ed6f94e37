package dump

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/infoschema"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

var quote = syntax.QuoteName

// definitions returns the statements that make the sets again, while foreign keys are not checked.
func definitions(tx *core.Tx) (statements []string, err error) {
	c := tx.Catalog()
	if s := c.Schema; s.Name != "" {
		statements = append(statements, fmt.Sprintf("CREATE DATABASE %s COLLATE %s;", quote(s.Name), sqltype.CollationOr(s.Collation)))
	}
	if len(c.Schema.Items) > 0 {
		image, err := imageDefinitions(tx)
		if statements = append(statements, image...); err != nil {
			return nil, err
		}
	}
	for _, set := range c.Sets {
		tally, err := tx.Tally(set)
		if err != nil {
			return nil, err
		}
		if set.FromSQL {
			statements = append(statements, infoschema.CreateTable(c, set, tally.AutoIncrement+1)+";")
		}
	}
	return statements, nil
}

// imageDefinitions returns the IMAGE schema, and then what SQL has changed in its sets.
func imageDefinitions(tx *core.Tx) ([]string, error) {
	printed, err := tx.Catalog().Draft()
	if err != nil {
		return nil, err
	}
	for i := range printed.Sets {
		restoreGuardedItems(printed, &printed.Sets[i])
	}
	text := strings.TrimSpace(printed.String())
	loaded, err := schema.Parse(text)
	if err != nil {
		return nil, err
	}
	var renames, declarations, changes []string
	declared := map[string]bool{}
	for i, set := range tx.Catalog().Sets {
		if set.FromSQL {
			continue
		}
		tally, err := tx.Tally(set)
		if err != nil {
			return nil, err
		}
		if was := loaded.Set(set.Name).Table; was != set.Table {
			renames = append(renames, fmt.Sprintf("RENAME TABLE %s TO %s;", quote(was), quote(set.Table)))
		}
		declarations = appendAlter(declarations, set, declarationsOf(set, declared))
		changes = appendAlter(changes, set, optionsOf(set))
		changes = appendAlter(changes, set, slices.Concat(columnChanges(set, printed.Sets[i].Items), constraintsOf(set, tally)))
	}
	return slices.Concat([]string{text}, renames, declarations, changes), nil
}

// restoreGuardedItems puts an item in the place of each SQL column that has class lists,
// which only an item can be given, and which CHANGE COLUMN keeps.
func restoreGuardedItems(s *schema.Schema, set *schema.Set) {
	for i, column := range set.Items {
		if column.Declared == "" || column.Access == nil {
			continue
		}
		at := slices.IndexFunc(s.Items, func(item schema.Item) bool {
			return item.Count == 1 && reflect.DeepEqual(item.Access, column.Access) &&
				!slices.ContainsFunc(set.Items, func(own schema.Item) bool { return own.Declared == "" && own.Name == item.Name })
		})
		if at >= 0 {
			set.Items[i] = s.Items[at]
		}
	}
}

func appendAlter(statements []string, set *core.Set, clauses []string) []string {
	if len(clauses) == 0 {
		return statements
	}
	return append(statements, "ALTER TABLE "+quote(set.Table)+"\n  "+strings.Join(clauses, ",\n  ")+";")
}

// declarationsOf names each item once, since a declaration reaches every set that has it.
func declarationsOf(set *core.Set, declared map[string]bool) (clauses []string) {
	for _, item := range set.Items {
		if item.Declared != "" || declared[item.Name] {
			continue
		}
		if declared[item.Name] = true; item.Type.DateFormat != "" {
			clauses = append(clauses, fmt.Sprintf("ALTER COLUMN %s SET DATE FORMAT %s", quote(item.Name), sqltype.Quote(item.Type.DateFormat)))
		} else if item.Type.Scale > 0 {
			clauses = append(clauses, fmt.Sprintf("ALTER COLUMN %s SET DECIMALS %d", quote(item.Name), item.Type.Scale))
		}
	}
	return clauses
}

func optionsOf(set *core.Set) (clauses []string) {
	if sqltype.CollationOr(set.Collation) != sqltype.CollationOr("") {
		clauses = append(clauses, "COLLATE "+set.Collation)
	}
	if set.Comment != "" {
		clauses = append(clauses, "COMMENT "+sqltype.Quote(set.Comment))
	}
	return clauses
}

// columnChanges leads from the items of the printed schema to the set's own.
func columnChanges(set *core.Set, printed []schema.Item) (clauses []string) {
	first, place := 0, "FIRST"
	for i, item := range set.Items {
		c := set.Layout.Columns[first]
		switch {
		case item.Declared != "" && printed[i].Declared == "":
			clauses = append(clauses, "CHANGE COLUMN "+quote(printed[i].Name)+" "+infoschema.ColumnDefinition(set, c))
		case item.Declared != "":
			clauses = append(clauses, "ADD COLUMN "+infoschema.ColumnDefinition(set, c)+" "+place)
		case item.Default != "":
			clauses = append(clauses, "ALTER COLUMN "+quote(item.Name)+" SET DEFAULT "+item.Default)
		}
		first, place = first+item.Count, "AFTER "+quote(item.Name)
	}
	return clauses
}

func constraintsOf(set *core.Set, tally core.Tally) (clauses []string) {
	for _, line := range infoschema.AddedConstraints(set) {
		clauses = append(clauses, "ADD "+line)
	}
	if tally.AutoIncrement > 0 {
		clauses = append(clauses, fmt.Sprintf("AUTO_INCREMENT = %d", cmp.Or(tally.AutoIncrement+1, tally.AutoIncrement)))
	}
	return clauses
}

// CreateView returns the statement that makes a view again.
func CreateView(view schema.View) string {
	var columns []string
	for _, name := range view.Columns {
		columns = append(columns, quote(name))
	}
	if columns != nil {
		return fmt.Sprintf("CREATE VIEW %s (%s) AS %s;", quote(view.Name), strings.Join(columns, ", "), view.Query)
	}
	return fmt.Sprintf("CREATE VIEW %s AS %s;", quote(view.Name), view.Query)
}
