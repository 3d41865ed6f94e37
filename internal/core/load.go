package core

import (
	"context"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

// Load gives a database its IMAGE schema. The same schema again changes
// nothing; a different one is an error that names the first difference.
func (tx *Tx) Load(ctx context.Context, s *schema.Schema) error {
	if len(tx.catalog.Schema.Items) > 0 {
		return tx.catalog.compare(s)
	}
	next, err := tx.catalog.Draft()
	if err != nil {
		return err
	}
	for _, set := range s.Sets {
		if IsTaken(next, set.Name) || IsTaken(next, set.Table) {
			return dberr.New(dberr.TableExists, "Table '%s' already exists; drop it, or load the schema into a new folder", set.Table)
		}
	}
	if charset := tx.db.Charset; charset != schema.UTF8 {
		next.Charset = charset
	}
	next.Name, next.Language, next.Passwords = s.Name, s.Language, slices.Clone(s.Passwords)
	next.Items, next.IndexItems = inCharset(s.Items, next.Charset), s.IndexItems
	for _, set := range s.Sets {
		set.ID, set.Items = 0, inCharset(set.Items, next.Charset)
		next.Sets = append(next.Sets, set)
	}
	return tx.Redefine(ctx, Redefinition{Schema: next})
}

func inCharset(items []schema.Item, charset schema.Charset) []schema.Item {
	items = slices.Clone(items)
	for i := range items {
		if t := &items[i].Type; t.Kind == schema.X || t.Kind == schema.U {
			t.Charset = charset
		}
	}
	return items
}

// compare names the first line in which a schema, as printed, differs from the database's.
func (c *Catalog) compare(given *schema.Schema) error {
	differs := func(format string, args ...any) error {
		return dberr.Prefix(dberr.New(dberr.DatabaseExists, format+"; alter the database with SQL, or use a new folder", args...),
			"the database has another schema")
	}
	lines := func(s schema.Schema) []string {
		s.Passwords = nil
		return strings.Split(s.String(), "\n")
	}
	has, wants := lines(*c.Schema), lines(*given)
	for i := range min(len(has), len(wants)) {
		if has[i] != wants[i] {
			return differs("%sit has %s where this one has %s", setAbove(has[:i]), showLine(has[i:]), showLine(wants[i:]))
		}
	}
	if class := firstOtherPassword(c.Schema.Passwords, given.Passwords); class != 0 {
		return differs("the password of class %d differs", class)
	}
	return nil
}

// setAbove names the set in whose definition a printed schema breaks off.
func setAbove(lines []string) string {
	for _, line := range slices.Backward(lines) {
		words := strings.Fields(line)
		if len(words) == 0 {
			break
		}
		if words[0] == "NAME:" {
			return "in the set " + words[1] + " "
		}
	}
	return ""
}

// showLine quotes the first line that is not empty.
func showLine(lines []string) string {
	at := slices.IndexFunc(lines, func(line string) bool { return line != "" })
	return dberr.Quote(strings.Join(strings.Fields(lines[at]), " "))
}
