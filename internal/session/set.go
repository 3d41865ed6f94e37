package session

import (
	"cmp"
	"maps"
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/suggest"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// settings are the system variables that each statement consults.
type settings struct {
	autocommit, foreignKeyChecks  bool
	readOnly, nextReadOnly        bool
	selectLimit, maxExecutionTime int64
}

func (s *Session) readSettings() {
	number := func(name string) int64 {
		v, _ := s.Variable(name)
		return v.Int()
	}
	const longest = 1 << 32 // milliseconds, as in MySQL
	s.settings = settings{
		autocommit: number("autocommit") != 0, foreignKeyChecks: number("foreign_key_checks") != 0,
		readOnly: number("transaction_read_only") != 0, nextReadOnly: s.settings.nextReadOnly,
		selectLimit: number("sql_select_limit"), maxExecutionTime: min(longest, number("max_execution_time")),
	}
}

// Autocommits reports whether a statement outside BEGIN and COMMIT is a transaction of its own.
func (s *Session) Autocommits() bool { return s.settings.autocommit }

// evaluate computes the expressions of SET or DO.
func (e *Execution) evaluate(at syntax.At, list []syntax.Expr) ([]value.Value, error) {
	selection := &syntax.Select{At: at}
	for _, x := range list {
		selection.Items = append(selection.Items, syntax.SelectItem{X: x})
	}
	if err := e.read(&syntax.Parsed{Statement: &syntax.Query{At: at, Body: selection}, Params: e.step.Params}, 1); err != nil {
		return nil, err
	}
	values := slices.Clone(e.running.Next())
	e.Columns = nil
	return values, e.release()
}

// set makes all its settings, or none.
func (e *Execution) set(x *syntax.Set) error {
	s, list := e.session, make([]syntax.Expr, len(x.Settings))
	for i, setting := range x.Settings {
		if list[i] = setting.X; !setting.User && isDefault(setting.X) {
			initial, _ := s.initial(cmp.Or(synonyms[setting.Name], setting.Name))
			list[i] = &syntax.Literal{Value: initial}
		}
	}
	values, err := e.evaluate(x.At, list)
	for i := 0; err == nil && i < len(values); i++ {
		if setting := x.Settings[i]; !setting.User {
			values[i], err = accepted(setting, values[i])
		}
	}
	if err != nil {
		return err
	}
	wasAutocommit := s.settings.autocommit
	for i, setting := range x.Settings {
		switch name := cmp.Or(synonyms[setting.Name], setting.Name); {
		case setting.User:
			s.Assign(setting.Name, values[i])
		case setting.Once && name == "transaction_read_only":
			s.settings.nextReadOnly = values[i].Int() != 0
		default:
			if s.variables[name] = values[i]; name == "sql_mode" {
				s.generation++
			}
		}
	}
	if s.readSettings(); s.settings.autocommit && !wasAutocommit {
		return s.Commit()
	}
	return nil
}

func isDefault(x syntax.Expr) bool {
	_, ok := x.(*syntax.Default)
	return ok
}

func accepted(setting syntax.Setting, v value.Value) (value.Value, error) {
	at, name := setting.Position(), dberr.Quote(setting.Name)
	known, ok := systemVariables[cmp.Or(synonyms[setting.Name], setting.Name)]
	switch {
	case !ok:
		return v, dberr.At(at, dberr.UnknownVariable, "Unknown system variable %s%s", name, suggest.Hint(setting.Name, slices.Sorted(maps.Keys(systemVariables))))
	case setting.Global:
		return v, dberr.At(at, dberr.Unsupported, "SET GLOBAL is not supported; set %s for the session", name)
	case known.accept == nil:
		return v, dberr.At(at, dberr.ReadOnlyVariable, "Variable %s is a read only variable", name)
	}
	v, err := known.accept(v)
	return v, dberr.Place(dberr.Prefix(err, "Variable %s", name), at)
}
