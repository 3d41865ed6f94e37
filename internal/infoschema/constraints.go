package infoschema

import (
	"cmp"
	"slices"

	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

func (r relation) indexRows() (rows []row) {
	for _, x := range r.indexes {
		for i, segment := range x.Segments {
			isNullable := slices.ContainsFunc(r.columns, func(c column) bool { return c.Name == segment.Item && c.Nullable })
			own := row{
				"NON_UNIQUE": value.NewBool(!x.Unique), "INDEX_SCHEMA": text(r.database), "INDEX_NAME": text(x.Name),
				"SEQ_IN_INDEX": number(i + 1), "COLUMN_NAME": text(segment.Item), "COLLATION": choose(segment.Descending, "D", "A"),
				"NULLABLE": choose(isNullable, "YES", ""), "INDEX_TYPE": text("BTREE"), "COMMENT": text(""),
				"INDEX_COMMENT": text(""), "IS_VISIBLE": text("YES"),
			}
			if segment.Size > 0 {
				own["SUB_PART"] = number(segment.Size)
			}
			if x.Keywords != nil {
				own["INDEX_TYPE"], own["COLLATION"] = text("FULLTEXT"), value.Value{}
			}
			rows = append(rows, r.row(own))
		}
	}
	return rows
}

// constraint completes a row with the names of a constraint and its table.
func (r relation) constraint(name string, own row) row {
	own["CONSTRAINT_CATALOG"], own["CONSTRAINT_SCHEMA"], own["CONSTRAINT_NAME"] = text(catalogName), text(r.database), text(name)
	return r.row(own)
}

func (r relation) constraintRows() (rows []row) {
	add := func(name string, kind value.Value) {
		rows = append(rows, r.constraint(name, row{"CONSTRAINT_TYPE": kind, "ENFORCED": text("YES")}))
	}
	for _, x := range r.indexes {
		if x.Unique {
			add(x.Name, choose(x.Name == schema.PrimaryKey, "PRIMARY KEY", "UNIQUE"))
		}
	}
	for _, fk := range r.references {
		add(fk.Name, text("FOREIGN KEY"))
	}
	for _, check := range r.checks {
		add(check.Name, text("CHECK"))
	}
	return rows
}

func (r relation) keyColumnRows() (rows []row) {
	for _, x := range r.indexes {
		for i, name := range columnsOf(x) {
			if x.Unique {
				rows = append(rows, r.constraint(x.Name, row{"COLUMN_NAME": text(name), "ORDINAL_POSITION": number(i + 1)}))
			}
		}
	}
	for _, fk := range r.references {
		for i, name := range fk.Columns {
			rows = append(rows, r.constraint(fk.Name, row{
				"COLUMN_NAME": text(name), "ORDINAL_POSITION": number(i + 1), "POSITION_IN_UNIQUE_CONSTRAINT": number(i + 1),
				"REFERENCED_TABLE_SCHEMA": text(r.database), "REFERENCED_TABLE_NAME": text(fk.Parent),
				"REFERENCED_COLUMN_NAME": text(fk.ParentColumns[i]),
			}))
		}
	}
	return rows
}

func (r relation) referenceRows() (rows []row) {
	for _, fk := range r.references {
		own := row{
			"UNIQUE_CONSTRAINT_CATALOG": text(catalogName), "UNIQUE_CONSTRAINT_SCHEMA": text(r.database),
			"MATCH_OPTION": text("NONE"), "REFERENCED_TABLE_NAME": text(fk.Parent),
			"UPDATE_RULE": text(cmp.Or(fk.OnUpdate, "NO ACTION")), "DELETE_RULE": text(cmp.Or(fk.OnDelete, "NO ACTION")),
		}
		if fk.parentIndex != "" {
			own["UNIQUE_CONSTRAINT_NAME"] = text(fk.parentIndex)
		}
		rows = append(rows, r.constraint(fk.Name, own))
	}
	return rows
}

func (r relation) checkRows() (rows []row) {
	for _, check := range r.checks {
		rows = append(rows, r.constraint(check.Name, row{"CHECK_CLAUSE": text("(" + check.Condition + ")")}))
	}
	return rows
}
