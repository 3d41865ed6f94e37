package infoschema

import (
	"math"
	"slices"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

func schemata(s State) ([]row, error) {
	describe := func(name string, collation sqltype.Collation) row {
		return row{
			"CATALOG_NAME": text(catalogName), "SCHEMA_NAME": text(name), "DEFAULT_ENCRYPTION": text("NO"),
			"DEFAULT_CHARACTER_SET_NAME": text(collation.Charset().Name), "DEFAULT_COLLATION_NAME": text(collation),
		}
	}
	c := s.Tx.Catalog()
	return []row{describe(systemSchema, "utf8mb4_general_ci"), describe(c.Name, sqltype.CollationOr(c.Schema.Collation))}, nil
}

func tables(s State) (rows []row, err error) {
	for _, r := range s.relations() {
		if r.set == nil {
			isSystem := r.database == systemSchema
			rows = append(rows, r.row(row{"TABLE_TYPE": choose(isSystem, "SYSTEM VIEW", "VIEW"), "TABLE_COMMENT": choose(isSystem, "", "VIEW")}))
			continue
		}
		tally, err := s.Tx.Tally(r.set)
		if err != nil {
			return nil, err
		}
		own := row{
			"TABLE_TYPE": text("BASE TABLE"), "ENGINE": text(engineName), "VERSION": number(10), "ROW_FORMAT": text("Dynamic"),
			"TABLE_ROWS": value.NewUint(tally.Entries), "TABLE_COLLATION": text(sqltype.CollationOr(r.set.Collation)),
			"CREATE_OPTIONS": choose(r.set.Independent, "independent index", ""), "TABLE_COMMENT": text(r.set.Comment),
		}
		if next := nextAutoIncrement(r.set, tally); next > 0 {
			own["AUTO_INCREMENT"] = value.NewUint(next)
		}
		rows = append(rows, r.row(own))
	}
	return rows, nil
}

// nextAutoIncrement returns 0 for a set without such a column.
func nextAutoIncrement(set *core.Set, tally core.Tally) uint64 {
	if !slices.ContainsFunc(set.Items, func(item schema.Item) bool { return item.AutoIncrement }) {
		return 0
	}
	return min(tally.AutoIncrement, math.MaxUint64-1) + 1
}

func views(s State) (rows []row, err error) {
	for _, r := range s.relations() {
		if r.set == nil && r.database != systemSchema {
			rows = append(rows, r.row(viewRow(s.Tx.Catalog().Schema.View(r.name))))
		}
	}
	return rows, nil
}

func viewRow(view *schema.View) row {
	return row{
		"VIEW_DEFINITION": text(view.Query), "CHECK_OPTION": text("NONE"), "IS_UPDATABLE": text("NO"),
		"DEFINER": text("creator@%"), "SECURITY_TYPE": text("INVOKER"),
		"CHARACTER_SET_CLIENT": text(sqltype.DefaultCollation.Charset().Name), "COLLATION_CONNECTION": text(sqltype.DefaultCollation),
	}
}
