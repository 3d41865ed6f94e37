package ddl

import (
	"cmp"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

// createDatabase names the folder's one database, while that is empty.
func (d *definer) createDatabase(s *syntax.CreateDatabase) error {
	isEmpty := len(d.draft.Sets) == 0 && len(d.draft.Views) == 0
	exists := d.isOurs(s.Name) && (!isEmpty || d.draft.Name != "")
	switch {
	case exists && s.IfNotExists:
		return nil
	case exists || strings.EqualFold(s.Name, "information_schema"):
		return dberr.New(dberr.DatabaseExists, "Can't create database '%s'; database exists", s.Name)
	case !isEmpty:
		return dberr.New(dberr.DatabaseExists, "Can't create database '%s'; a folder holds one database, and this one holds %s; use a new folder",
			s.Name, d.tx.Catalog().Name)
	}
	collation, err := sqltype.ChooseCollation(s.Charset, s.Collation, "")
	if err = cmp.Or(err, checkName(s.At, s.Name)); err != nil {
		return err
	}
	d.draft.Name, d.draft.Collation = s.Name, string(collation)
	return d.redefine(nil)
}

func (d *definer) dropDatabase(s *syntax.DropDatabase) error {
	switch {
	case d.isOurs(s.Name):
		d.draft = &schema.Schema{}
		return d.redefine(nil)
	case s.IfExists:
		return nil
	default:
		return dberr.New(dberr.NoDatabaseToDrop, "Can't drop database '%s'; database doesn't exist; this folder holds %s", s.Name, d.tx.Catalog().Name)
	}
}
