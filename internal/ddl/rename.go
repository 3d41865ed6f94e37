package ddl

import (
	"strings"

	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

func (d *definer) renameTables(s *syntax.RenameTables) error {
	for i, from := range s.From {
		if view := d.draft.View(from.Name); view != nil && d.isOurs(from.Database) {
			view.Name = ""
			if err := d.checkFree(s.To[i]); err != nil {
				return err
			}
			view.Name = s.To[i].Name
			continue
		}
		set, err := d.table(from)
		if err == nil {
			err = d.rename(set, s.To[i])
		}
		if err != nil {
			return err
		}
	}
	return d.redefine(nil)
}

// rename changes a set's name in SQL. An IMAGE set keeps its own, by which programs know it.
func (d *definer) rename(set *schema.Set, to syntax.TableName) error {
	if set.Independent {
		return fixedIndex(to.At, set)
	}
	if d.draft.Set(to.Name) != set || !d.isOurs(to.Database) {
		if err := d.checkFree(to); err != nil {
			return err
		}
	}
	for _, r := range d.referencesTo(set) {
		r.Parent = to.Name
	}
	follow := func(name *string, infix string) {
		if number, generated := strings.CutPrefix(*name, set.Table+infix); generated {
			*name = to.Name + infix + number
		}
	}
	for i := range set.ForeignKeys {
		follow(&set.ForeignKeys[i].Name, foreignKeyInfix)
	}
	for i := range set.Checks {
		follow(&set.Checks[i].Name, checkInfix)
	}
	if set.Table = to.Name; set.FromSQL {
		set.Name = to.Name
	}
	return nil
}
