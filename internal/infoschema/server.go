package infoschema

import (
	"maps"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
)

func characterSets(State) (rows []row, err error) {
	for _, c := range sqltype.Charsets {
		rows = append(rows, row{
			"CHARACTER_SET_NAME": text(c.Name), "DEFAULT_COLLATE_NAME": text(c.Collation()),
			"DESCRIPTION": text(c.Description), "MAXLEN": number(c.MaxBytes),
		})
	}
	return rows, nil
}

func collations(State) (rows []row, err error) {
	for _, c := range slices.Sorted(maps.Keys(sqltype.CollationIDs)) {
		rows = append(rows, row{
			"COLLATION_NAME": text(c), "CHARACTER_SET_NAME": text(c.Charset().Name), "ID": number(sqltype.CollationIDs[c]),
			"IS_DEFAULT": choose(c.Charset().Collation() == c, "Yes", ""), "IS_COMPILED": text("Yes"),
			"SORTLEN": number(1), "PAD_ATTRIBUTE": text("NO PAD"),
		})
	}
	return rows, nil
}

func engines(State) ([]row, error) {
	return []row{{
		"ENGINE": text(engineName), "SUPPORT": text("DEFAULT"), "COMMENT": text("dbfind's one engine, under the name that tools expect"),
		"TRANSACTIONS": text("YES"), "XA": text("NO"), "SAVEPOINTS": text("YES"),
	}}, nil
}

func variables(s State) ([]row, error) { return variableRows(s.Variables()), nil }

func variableRows(all []Variable) (rows []row) {
	slices.SortFunc(all, func(a, b Variable) int { return strings.Compare(a.Name, b.Name) })
	for _, v := range all {
		rows = append(rows, row{"Variable_name": text(v.Name), "Value": choose(v.Value.IsNull(), "", v.Value.String())})
	}
	return rows
}

// grants says what the user class may do, in the words of MySQL's privileges.
func grants(s State) (rows []row, err error) {
	c := s.Tx.Catalog()
	grant := func(privileges, table string) {
		rows = append(rows, row{"Grants": text("GRANT " + privileges + " ON " + syntax.QuoteName(c.Name) + "." + table + " TO CURRENT_USER")})
	}
	readOnly := slices.Contains(s.Variables(), Variable{"read_only", text("ON")})
	if s.Class == core.Creator {
		grant(choose(readOnly, "SELECT", "ALL PRIVILEGES").String(), "*")
		return rows, nil
	}
	for _, set := range c.Sets {
		switch {
		case s.Class.MayWrite(set) && !readOnly:
			grant("SELECT, INSERT, UPDATE, DELETE", syntax.QuoteName(set.Table))
		case s.Class.MayRead(set):
			grant("SELECT", syntax.QuoteName(set.Table))
		}
	}
	return rows, nil
}
