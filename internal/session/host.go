package session

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/infoschema"
	"github.com/dbfind/dbfind/internal/plan"
	"github.com/dbfind/dbfind/internal/value"
)

// Class returns the user class.
func (s *Session) Class() core.Class { return s.caller.Class }

// Database returns "" unless the session uses information_schema.
func (s *Session) Database() string { return s.database }

// Use picks the database that unqualified names belong to.
func (s *Session) Use(name string) error {
	tx, err := s.caller.Snapshot()
	if err != nil {
		return err
	}
	switch own := tx.Catalog().Name; {
	case strings.EqualFold(name, own):
		s.database = ""
	case strings.EqualFold(name, plan.InformationSchema):
		s.database = plan.InformationSchema
	default:
		err = dberr.New(dberr.UnknownDatabase, "Unknown database %s; this one is %s", dberr.Quote(name), dberr.Quote(own))
	}
	s.generation++
	return cmp.Or(err, tx.Close())
}

// HasMode reports whether sql_mode has a word.
func (s *Session) HasMode(mode string) bool {
	modes, _ := s.Variable("sql_mode")
	return slices.Contains(strings.Split(modes.String(), ","), mode)
}

// Variable returns a system variable.
func (s *Session) Variable(name string) (value.Value, bool) {
	switch name = cmp.Or(synonyms[name], name); name {
	case "last_insert_id":
		return value.NewUint(s.lastInsertID), true
	case "read_only":
		return value.NewBool(s.options.ReadOnly), true
	case "in_transaction":
		return value.NewBool(s.caller.InTransaction()), true
	}
	if v, ok := s.variables[name]; ok {
		return v, true
	}
	return s.initial(name)
}

// initial returns the value that a system variable has until it is set.
func (s *Session) initial(name string) (value.Value, bool) {
	if v, ok := s.options.Client.Limit(name); ok {
		return v, true
	}
	known, ok := systemVariables[name]
	return known.initial, ok
}

// Server returns what SHOW PROCESSLIST and SHOW STATUS list.
func (s *Session) Server() infoschema.Server { return s.options.Client }

// Variables returns the system variables in the order of their names.
func (s *Session) Variables() (all []infoschema.Variable) {
	for _, name := range slices.Sorted(maps.Keys(systemVariables)) {
		v, _ := s.Variable(name)
		if systemVariables[name].isSwitch {
			v = value.NewText([...]string{"OFF", "ON"}[v.Int()])
		}
		all = append(all, infoschema.Variable{Name: name, Value: v})
	}
	return all
}

// Assign sets a user variable.
func (s *Session) Assign(name string, v value.Value) { s.users[name] = v }
