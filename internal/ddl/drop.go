package ddl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

func (d *definer) drop(s *syntax.DropTables) error {
	dropped := map[string]schema.Set{}
	for _, name := range s.Tables {
		set, view := d.draft.Set(name.Name), d.draft.View(name.Name)
		if !d.isOurs(name.Database) {
			set, view = nil, nil
		}
		switch {
		case s.Independent && set != nil && !set.Independent:
			return dberr.At(name.Position(), dberr.WrongObject, "'%s' is no independent index, but a table; use DROP TABLE", name.Name)
		case s.Views && view != nil:
			d.draft.Views = slices.DeleteFunc(d.draft.Views, func(v schema.View) bool { return strings.EqualFold(v.Name, name.Name) })
		case !s.Views && set != nil:
			id := set.ID
			dropped[name.Name] = *set
			d.draft.Sets = slices.DeleteFunc(d.draft.Sets, func(other schema.Set) bool { return other.ID == id })
		case s.IfExists:
		case set != nil:
			return notAView(name)
		default:
			return dberr.At(name.Position(), dberr.NoTableToDrop, "Unknown table '%s.%s'; SHOW FULL TABLES lists the tables and views",
				cmp.Or(name.Database, d.tx.Catalog().Name), name.Name)
		}
	}
	for _, name := range s.Tables {
		if set, ok := dropped[name.Name]; ok {
			if err := d.release(&set); err != nil {
				return dberr.Place(err, name.Position())
			}
		}
	}
	if !slices.ContainsFunc(d.draft.Sets, func(set schema.Set) bool { return !set.FromSQL }) && len(dropped) > 0 {
		d.draft.Items, d.draft.IndexItems = nil, nil // so that a schema can be loaded again
	}
	return d.redefine(nil)
}

// release sees that nothing needs a dropped set. While checks are off, the paths to it go with it,
// because tools drop all the tables that way, in any order.
func (d *definer) release(set *schema.Set) error {
	if d.tx.SkipForeignKeys {
		for _, detail := range d.detailsOf(set) {
			detail.Paths = slices.DeleteFunc(detail.Paths, func(p schema.Path) bool { return p.Master == set.Name })
		}
		return nil
	}
	if details := d.detailsOf(set); len(details) > 0 {
		return dberr.New(dberr.TableReferenced, "Cannot drop the master '%s', to which a path of '%s' leads; drop that first", set.Table, details[0].Table)
	}
	if all := d.referencesTo(set); len(all) > 0 {
		return dberr.New(dberr.TableReferenced, "Cannot drop table '%s' referenced by a foreign key constraint '%s' on table '%s'; drop that first",
			set.Table, all[0].Name, all[0].child.Table)
	}
	return nil
}

func (d *definer) detailsOf(master *schema.Set) (details []*schema.Set) {
	for i := range d.draft.Sets {
		if slices.ContainsFunc(d.draft.Sets[i].Paths, func(p schema.Path) bool { return p.Master == master.Name }) {
			details = append(details, &d.draft.Sets[i])
		}
	}
	return details
}

func (d *definer) truncate(name syntax.TableName) error {
	set, err := d.table(name)
	if err != nil {
		return err
	}
	if set.Kind == schema.Automatic {
		return dberr.Image(dberr.AutomaticMaster, dberr.NotWritable, "%s is an automatic master, whose entries come and go by themselves; truncate its details", set.Table)
	}
	for _, detail := range d.detailsOf(set) {
		tally, err := d.tx.Tally(d.tx.Catalog().Set(detail.Table))
		if err != nil {
			return err
		}
		if tally.Entries > 0 {
			return dberr.Image(dberr.HasDetails, dberr.TruncateReferenced, "Cannot truncate the master %s, which has details in %s; truncate that first", set.Table, detail.Table)
		}
	}
	for _, r := range d.referencesTo(set) {
		if r.child != set && !d.tx.SkipForeignKeys {
			return dberr.New(dberr.TruncateReferenced, "Cannot truncate a table referenced in a foreign key constraint (%s of %s); use DELETE", r.Name, r.child.Table)
		}
	}
	// A new set would be quicker, but would use record numbers again.
	if err := d.redefine(converters{set.ID: func(string) (string, error) { return "", nil }}); err != nil {
		return err
	}
	return d.tx.SetAutoIncrement(d.tx.Catalog().Set(set.Table), 0)
}
