package ddl

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/sqlname"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

// A generated name is the table's, one of these, and a number.
const (
	foreignKeyInfix = "_ibfk_"
	checkInfix      = "_chk_"
)

// addConstraints adds foreign keys last, since they may use any of the indexes.
func (t *table) addConstraints(all []*syntax.AddConstraint) error {
	for _, foreign := range []bool{false, true} {
		for _, add := range all {
			if c := &add.Constraint; foreign == (c.Kind == syntax.ForeignKey) && (!add.IfNotExists || !t.has(c)) {
				if err := cmp.Or(checkName(c.At, c.Name), t.addConstraint(c)); err != nil {
					return dberr.Place(err, c.Position())
				}
			}
		}
	}
	return nil
}

// has reports whether the table has a constraint of that name or, if it is unnamed, on the same subject.
func (t *table) has(c *syntax.Constraint) bool {
	matches := func(name string, isAlike bool) bool { return is(c.Name)(name) || c.Name == "" && isAlike }
	switch c.Kind {
	case syntax.PrimaryKey:
		return t.set.Key != "" || t.indexNamed(schema.PrimaryKey) >= 0
	case syntax.Check:
		return slices.ContainsFunc(t.set.Checks, func(old schema.Check) bool { return matches(old.Name, old.Condition == c.Check.Text) })
	case syntax.ForeignKey:
		return slices.ContainsFunc(t.set.ForeignKeys, func(old schema.ForeignKey) bool {
			return matches(old.Name, slices.EqualFunc(old.Columns, c.Parts, func(name string, p syntax.KeyPart) bool { return is(name)(p.Column.Text) }))
		})
	default:
		return t.indexNamed(cmp.Or(c.Name, c.Parts[0].Column.Text)) >= 0
	}
}

func (t *table) addConstraint(c *syntax.Constraint) error {
	switch c.Kind {
	case syntax.FullTextIndex:
		return t.addKeywordIndex(c)
	case syntax.ForeignKey:
		return t.addForeignKey(c)
	case syntax.Check:
		return t.addCheck(c)
	default:
		return t.addIndex(c)
	}
}

func (t *table) dropConstraint(s *syntax.DropConstraint) error {
	name, set := s.Name.Text, t.set
	wants := func(kind syntax.ConstraintKind) bool { return s.AnyKind || s.Kind == kind }
	if s.Kind == syntax.PrimaryKey {
		name = schema.PrimaryKey
	}
	if at := slices.IndexFunc(set.ForeignKeys, func(fk schema.ForeignKey) bool { return is(name)(fk.Name) }); at >= 0 && wants(syntax.ForeignKey) {
		set.ForeignKeys = slices.Delete(set.ForeignKeys, at, at+1)
		return nil
	}
	if at := slices.IndexFunc(set.Checks, func(c schema.Check) bool { return is(name)(c.Name) }); at >= 0 && wants(syntax.Check) {
		set.Checks = slices.Delete(set.Checks, at, at+1)
		return nil
	}
	if at := t.indexNamed(name); at >= 0 && (wants(syntax.PlainIndex) || wants(syntax.PrimaryKey)) && (!s.AnyKind || set.Indexes[at].Unique) {
		set.Indexes = slices.Delete(set.Indexes, at, at+1)
		return nil
	}
	isPath := func(p schema.Path) bool { return is(name)(sqlname.Of(p.Item)) || is(name)(p.Item) }
	switch {
	case is(name)(schema.PrimaryKey) && set.Key != "" || slices.ContainsFunc(set.Paths, isPath) ||
		len(set.Paths) > 0 && strings.HasPrefix(strings.ToLower(name), strings.ToLower(set.Table)+"_path_"):
		return dberr.At(s.Name.Position(), dberr.BadDefinition, "%s is a key item or path of %s, which SQL cannot drop; load a changed schema into a new folder", name, set.Name)
	case s.IfExists:
		return nil
	case s.AnyKind:
		return dberr.At(s.Name.Position(), dberr.UnknownConstraint, "Constraint '%s' does not exist; SHOW CREATE TABLE lists those that do", name)
	default:
		return nothingToDrop(syntax.Name{At: s.Name.At, Text: name})
	}
}

// generatedName goes on from the highest number that the table has used.
func (t *table) generatedName(infix string) string {
	prefix, highest := t.set.Table+infix, 0
	for _, set := range t.draft.Sets {
		for _, name := range slices.Concat(foreignKeyNames(&set), checkNames(&set)) {
			if number, ok := strings.CutPrefix(strings.ToLower(name), strings.ToLower(prefix)); ok {
				n, _ := strconv.Atoi(number) // another ending counts as 0
				highest = max(highest, n)
			}
		}
	}
	return prefix + strconv.Itoa(highest+1)
}

// ownerOf returns the set that has a name among those listed, or nil. As in
// MySQL, the names of foreign keys and of checks are unique in the database.
func (d *definer) ownerOf(name string, list func(*schema.Set) []string) *schema.Set {
	for i := range d.draft.Sets {
		if set := &d.draft.Sets[i]; slices.ContainsFunc(list(set), is(name)) {
			return set
		}
	}
	return nil
}

func foreignKeyNames(set *schema.Set) (names []string) {
	for _, fk := range set.ForeignKeys {
		names = append(names, fk.Name)
	}
	return names
}

func checkNames(set *schema.Set) (names []string) {
	for _, check := range set.Checks {
		names = append(names, check.Name)
	}
	return names
}
