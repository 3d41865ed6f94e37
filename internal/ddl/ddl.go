// Package ddl runs SQL's data definition.
//
// Every statement edits a draft of the schema and hands it to the engine,
// which rewrites records and builds indexes in one pass. The caller's
// transaction makes a statement atomic, so none cleans up after an error.
package ddl

import (
	"context"
	"strings"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Compiler is what definitions need of the rest of SQL.
type Compiler interface {
	// Expression compiles a stored expression over the records of a set, which
	// is nil where no column may be named. It refuses subqueries and parameters.
	Expression(set *schema.Set, text string) (func(record string) (value.Value, error), error)
	// Columns returns an item for each column of a query, against the
	// transaction's present catalog. Only an unchanged SQL column has Declared.
	Columns(q *syntax.Query) ([]schema.Item, error)
	// Insert runs an INSERT in the same transaction.
	Insert(s *syntax.Insert) (int64, error)
}

// Run carries out a definition. After an error the caller must undo its writes.
func Run(ctx context.Context, tx *core.Tx, class core.Class, s syntax.Statement, c Compiler) (rowsAffected int64, err error) {
	if class != core.Creator {
		return 0, dberr.At(s.Position(), dberr.TableDenied, "user class %d may not change definitions; connect without a password, as the creator", class)
	}
	d := &definer{ctx: ctx, tx: tx, compiler: c}
	if d.draft, err = tx.Catalog().Draft(); err != nil {
		return 0, err
	}
	switch s := s.(type) {
	case *syntax.CreateTable:
		rowsAffected, err = d.createTable(s)
	case *syntax.AlterTable:
		err = d.alterTable(s)
	case *syntax.RenameTables:
		err = d.renameTables(s)
	case *syntax.DropTables:
		err = d.drop(s)
	case *syntax.Truncate:
		err = d.truncate(s.Table)
	case *syntax.CreateView:
		err = d.createView(s)
	case *syntax.CreateDatabase:
		err = d.createDatabase(s)
	case *syntax.DropDatabase:
		err = d.dropDatabase(s)
	default:
		err = dberr.New(dberr.Internal, "%T is no definition", s)
	}
	return rowsAffected, dberr.Place(err, s.Position())
}

// IsCaseBlind reports whether a collation ignores case. An unknown one is an error.
func IsCaseBlind(collation string) (bool, error) {
	c, err := sqltype.ParseCollation(collation)
	return c.IsCaseBlind(), err
}

// definer is the work on one statement.
type definer struct {
	ctx      context.Context
	tx       *core.Tx
	compiler Compiler
	draft    *schema.Schema
}

// converters has, by ID, the sets whose records must be rewritten.
type converters = map[uint32]func(record string) (string, error)

// redefine puts the draft in force. It must not change afterwards.
func (d *definer) redefine(convert converters) error {
	return d.tx.Redefine(d.ctx, core.Redefinition{Schema: d.draft, Convert: convert})
}

func (d *definer) isOurs(database string) bool {
	return database == "" || strings.EqualFold(database, d.tx.Catalog().Name)
}

func (d *definer) checkDatabase(name syntax.TableName) error {
	if d.isOurs(name.Database) {
		return nil
	}
	return dberr.At(name.Position(), dberr.UnknownDatabase, "Unknown database '%s'; this folder holds only %s", name.Database, d.tx.Catalog().Name)
}

// table finds a set in the draft.
func (d *definer) table(name syntax.TableName) (*schema.Set, error) {
	if err := d.checkDatabase(name); err != nil {
		return nil, err
	}
	if set := d.draft.Set(name.Name); set != nil {
		return set, nil
	}
	if d.draft.View(name.Name) != nil {
		return nil, dberr.At(name.Position(), dberr.WrongObject, "'%s' is not BASE TABLE, but a view; use ALTER VIEW or DROP VIEW", name.Name)
	}
	return nil, d.unknownTable(name)
}

func (d *definer) unknownTable(name syntax.TableName) error {
	return dberr.At(name.Position(), dberr.UnknownTable, "Table '%s.%s' doesn't exist; SHOW TABLES lists those that do", d.tx.Catalog().Name, name.Name)
}

// checkFree sees that a new table or view may have a name.
func (d *definer) checkFree(name syntax.TableName) error {
	if err := d.checkDatabase(name); err != nil {
		return err
	}
	if core.IsTaken(d.draft, name.Name) {
		return dberr.At(name.Position(), dberr.TableExists, "Table '%s' already exists; drop it, or choose another name", name.Name)
	}
	return checkName(name.At, name.Name)
}

const maxName = 64

func checkName(at syntax.At, name string) error {
	if utf8.RuneCountInString(name) > maxName {
		return dberr.At(at.Position(), dberr.NameTooLong, "Identifier name %s is too long; use at most %d characters", dberr.Quote(name), maxName)
	}
	return checkText(at, name)
}

// checkText refuses what the catalog, being JSON, would not keep as it is.
func checkText(at syntax.At, texts ...string) error {
	for _, text := range texts {
		if !utf8.ValidString(text) {
			return dberr.At(at.Position(), dberr.BadText, "%s is not UTF-8; convert it, or write bytes as X'…'", dberr.Quote(text))
		}
	}
	return nil
}

// each visits the records of a set.
func (d *definer) each(set *core.Set, visit func(record string) error) error {
	for number := uint64(0); ; {
		next, record, err := d.tx.Serial(set, number, false)
		if next == 0 {
			return err
		}
		if err := d.ctx.Err(); err != nil {
			return err
		}
		if err := visit(record); err != nil {
			return err
		}
		number = next
	}
}

// is returns a test for a name in any case.
func is(name string) func(string) bool {
	return func(other string) bool { return strings.EqualFold(name, other) }
}
