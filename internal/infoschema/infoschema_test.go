package infoschema

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// All that class 10 may not know of has SECRET in its name.
const payroll = `BEGIN DATA BASE STAFF;
ITEMS: ID, J2; NAME, X8; SECRET-PAY, P8 (/20); GRADE, X2;
IITEMS: I-SECRET = NAME, SECRET-PAY; I-NAME = NAME;
SETS:
  NAME: PEOPLE, MANUAL (10/20); ENTRY: ID(1), NAME, SECRET-PAY; INDEX: I-SECRET, I-NAME;
  NAME: SECRET-GRADES, MANUAL (/20); ENTRY: GRADE(1);
  NAME: POSTS, DETAIL (/10); ENTRY: ID(PEOPLE), GRADE(SECRET-GRADES);
END.`

func stateOf(t *testing.T, class core.Class) State {
	db := check.Must(engine.Open(engine.Memory, engine.Options{}))
	base := check.Must(db.Connect(""))
	s := check.Must(schema.Parse(payroll))
	s.Sets[0].Checks = []schema.Check{{Name: "paid", Condition: "secret_pay > 0"}}
	s.Views = []schema.View{{Name: "wages", Query: "SELECT secret_pay FROM people"}}
	check.NoError(t, engine.CallerOf(base).Write(t.Context(), func(tx *core.Tx) error { return tx.Redefine(t.Context(), core.Redefinition{Schema: s}) }))
	tx := check.Must(engine.CallerOf(base).Snapshot())
	t.Cleanup(func() { check.NoError(t, errors.Join(tx.Close(), db.Close())) })
	return State{
		Tx: tx, Class: class,
		ViewColumns: func(*schema.View) ([]schema.Item, error) {
			if class != core.Creator {
				return nil, errors.New("the column secret_pay is denied")
			}
			return s.Items[2:3], nil
		},
		Variables: func() []Variable { return []Variable{{"version", value.NewText(Version)}} },
		Server:    busyServer{},
	}
}

type busyServer struct{}

func (busyServer) Processes() []Process { return []Process{{ID: 1, User: "ann", Statement: "DO 1"}} }

func (busyServer) Status() []Variable { return []Variable{{"Uptime", value.NewInt(1)}} }

func show(s State, statement string) (*Table, error) {
	return Show(check.Must(syntax.Parse("SHOW " + statement))[0].Statement.(*syntax.Show), s.Tx.Catalog())
}

// everything returns each table of information_schema, and each form of SHOW.
func everything(s State) (all []*Table) {
	for name := range headings {
		all = append(all, Lookup(strings.ToLower(name)))
	}
	statements := []string{"FULL TABLES", "TABLE STATUS", "FULL COLUMNS FROM people", "INDEX FROM people",
		"CREATE TABLE people", "CREATE TABLE posts", "CREATE DATABASE staff"}
	for what := range listings {
		statements = append(statements, what)
	}
	for _, statement := range statements {
		all = append(all, check.Must(show(s, statement)))
	}
	return all
}

func TestValuesHaveTheTypesOfTheirColumns(t *testing.T) {
	s := stateOf(t, core.Creator)
	for _, table := range everything(s) {
		for _, row := range check.Must(table.Rows(s)) {
			for i, c := range table.Columns {
				if v := row[i]; c.Type.Kind == "" || !v.IsNull() && v.Kind() != codec.Domain(c.Type).Kind {
					t.Errorf("%s.%s is %s and holds %s", table.Name, c.Name, c.Type, v.Literal())
				}
			}
		}
	}
	check.Equal(t, Lookup("nothing"), nil)
}

func TestAClassSeesOnlyItsSetsAndItems(t *testing.T) {
	seenBy := func(s State) (seen string) {
		for _, table := range everything(s) {
			seen += fmt.Sprintln(check.Must(table.Rows(s)))
		}
		return seen
	}
	clerk := stateOf(t, 10)
	byCreator, byClerk := seenBy(stateOf(t, core.Creator)), seenBy(clerk)
	open := []string{"people", "i_name", "posts_path_1"}
	for _, name := range append([]string{"secret_pay", "i_secret", "secret_grades", "posts_path_2", "paid", "wages"}, open...) {
		if !strings.Contains(byCreator, name) || strings.Contains(byClerk, name) != slices.Contains(open, name) {
			t.Errorf("%s: the creator sees it: %t; class 10: %t", name, strings.Contains(byCreator, name), strings.Contains(byClerk, name))
		}
	}
	for _, statement := range []string{"COLUMNS FROM secret_grades", "INDEX FROM secret_grades", "CREATE TABLE secret_grades", "CREATE VIEW wages", "COLUMNS FROM wages"} {
		_, err := check.Must(show(clerk, statement)).Rows(clerk)
		check.ErrorContains(t, err, "doesn't exist")
	}
}

func TestCreateTable(t *testing.T) {
	c := stateOf(t, 10).Tx.Catalog()
	check.Equal(t, CreateTable(c, c.Set("secret_grades"), 0), "CREATE TABLE `secret_grades` (\n"+
		"  `grade` char(2) NOT NULL DEFAULT '',\n  PRIMARY KEY (`grade`)\n) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin")
}
