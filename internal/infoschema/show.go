package infoschema

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
)

// listing is a SHOW that names no table.
type listing struct {
	heading string
	rows    source
	like    int
}

const (
	routineStatus = `Db, Name, Type, Definer, Modified:time, Created:time, Security_type, Comment,
		character_set_client, collation_connection, Database Collation`
	conditions = `Level, Code:int, Message:text`
)

var listings = map[string]listing{
	"CHARACTER SET": {heading: `Charset=CHARACTER_SET_NAME, Description=DESCRIPTION, Default collation=DEFAULT_COLLATE_NAME,
		Maxlen=MAXLEN:int`, rows: characterSets},
	"COLLATION": {heading: `Collation=COLLATION_NAME, Charset=CHARACTER_SET_NAME, Id=ID:int, Default=IS_DEFAULT,
		Compiled=IS_COMPILED, Sortlen=SORTLEN:int, Pad_attribute=PAD_ATTRIBUTE`, rows: collations},
	"DATABASES": {heading: `Database=SCHEMA_NAME`, rows: schemata},
	"ENGINES": {heading: `Engine=ENGINE, Support=SUPPORT, Comment=COMMENT, Transactions=TRANSACTIONS, XA,
		Savepoints=SAVEPOINTS`, rows: engines},
	"ERRORS": {heading: conditions, rows: none},
	"EVENTS": {heading: `Db, Name, Definer, Time zone, Type, Execute at:time, Interval value, Interval field, Starts:time,
		Ends:time, Status, Originator:int, character_set_client, collation_connection, Database Collation`, rows: none, like: 1},
	"FUNCTION STATUS":  {heading: routineStatus, rows: none, like: 1},
	"GRANTS":           {heading: `Grants:text`, rows: grants},
	"PLUGINS":          {heading: `Name, Status, Type, Library, License`, rows: none},
	"PROCEDURE STATUS": {heading: routineStatus, rows: none, like: 1},
	"PROCESSLIST": {heading: `Id=ID:int, User=USER, Host=HOST, db=DB, Command=COMMAND, Time=TIME:int, State=STATE,
		Info=INFO:text`, rows: processes},
	"STATUS": {heading: `Variable_name, Value`, rows: status},
	"TRIGGERS": {heading: `Trigger, Event, Table, Statement:text, Timing, Created:time, sql_mode, Definer,
		character_set_client, collation_connection, Database Collation`, rows: none, like: 2},
	"VARIABLES": {heading: `Variable_name, Value`, rows: variables},
	"WARNINGS":  {heading: conditions, rows: none},
}

const (
	tableStatus = `Name=TABLE_NAME, Engine=ENGINE, Version=VERSION:int, Row_format=ROW_FORMAT, Rows=TABLE_ROWS:int,
		Avg_row_length:int, Data_length:int, Max_data_length:int, Index_length:int, Data_free:int,
		Auto_increment=AUTO_INCREMENT:uint, Create_time:time, Update_time:time, Check_time:time, Collation=TABLE_COLLATION,
		Checksum:int, Create_options=CREATE_OPTIONS, Comment=TABLE_COMMENT:text`
	briefColumns = `Field=COLUMN_NAME, Type=COLUMN_TYPE:text, Null=IS_NULLABLE, Key=COLUMN_KEY,
		Default=COLUMN_DEFAULT:text, Extra=EXTRA`
	fullColumns = `Field=COLUMN_NAME, Type=COLUMN_TYPE:text, Collation=COLLATION_NAME, Null=IS_NULLABLE, Key=COLUMN_KEY,
		Default=COLUMN_DEFAULT:text, Extra=EXTRA, Privileges=PRIVILEGES, Comment=COLUMN_COMMENT:text`
	indexColumns = `Table=TABLE_NAME, Non_unique=NON_UNIQUE:int, Key_name=INDEX_NAME, Seq_in_index=SEQ_IN_INDEX:int,
		Column_name=COLUMN_NAME, Collation=COLLATION, Cardinality:int, Sub_part=SUB_PART:int, Packed, Null=NULLABLE,
		Index_type=INDEX_TYPE, Comment=COMMENT, Index_comment=INDEX_COMMENT:text, Visible=IS_VISIBLE, Expression:text`
	viewColumns = `View, Create View:text, character_set_client=CHARACTER_SET_CLIENT, collation_connection=COLLATION_CONNECTION`
)

// Show returns the table that a SHOW lists. The caller applies its LIKE or WHERE.
func Show(s *syntax.Show, c *core.Catalog) (*Table, error) {
	database := c.Name
	if strings.EqualFold(s.Table.Database, systemSchema) {
		database = systemSchema
	} else if s.Table.Database != "" && !strings.EqualFold(s.Table.Database, c.Name) {
		return nil, dberr.At(s.Table.Position(), dberr.UnknownDatabase, "Unknown database '%s'; this folder holds only %s", s.Table.Database, c.Name)
	}
	show := func(heading string, rows source) *Table { return newTable(s.What, heading, rows) }
	subject := subject{s.Table, database}
	switch s.What {
	case "TABLES":
		t := show(`Tables=TABLE_NAME`+choose(s.Full, `, Table_type=TABLE_TYPE`, "").String(), subject.tables)
		t.Columns[0].Name = "Tables_in_" + database
		return t, nil
	case "TABLE STATUS":
		return show(tableStatus, subject.tables), nil
	case "COLUMNS":
		return show(choose(s.Full, fullColumns, briefColumns).String(), subject.rows(relation.columnRows)), nil
	case "INDEX":
		return show(indexColumns, subject.rows(relation.indexRows)), nil
	case "CREATE TABLE", "CREATE VIEW":
		if s.What == "CREATE VIEW" || c.Schema.View(s.Table.Name) != nil {
			return show(viewColumns, subject.createView), nil
		}
		return show(`Table, Create Table:text`, subject.createTable), nil
	case "CREATE DATABASE":
		return show(`Database, Create Database:text`, subject.createDatabase), nil
	}
	l := listings[s.What]
	t := show(l.heading, l.rows)
	t.LikeColumn = l.like
	return t, nil
}

// subject is the database that a SHOW names, and the table if it names one.
type subject struct {
	syntax.TableName
	database string
}

func (sub subject) tables(s State) ([]row, error) {
	rows, err := tables(s)
	return slices.DeleteFunc(rows, func(r row) bool { return r["TABLE_SCHEMA"].String() != sub.database }), err
}

// find gives one error for what does not exist and for what the class may not know of.
func (sub subject) find(s State) (relation, error) {
	c := s.Tx.Catalog()
	switch set, view, upper := c.Set(sub.Name), c.Schema.View(sub.Name), strings.ToUpper(sub.Name); {
	case sub.database == systemSchema:
		if headings[upper] != "" {
			return describeSystemView(upper), nil
		}
	case set != nil && s.Class.MayRead(set):
		return describeSet(c, set, s.Class), nil
	case view != nil:
		if r, err := s.describeView(view); err == nil || s.Class == core.Creator {
			return r, err
		}
	}
	return relation{}, dberr.At(sub.Position(), dberr.UnknownTable, "Table '%s.%s' doesn't exist; SHOW TABLES lists those that do", sub.database, sub.Name)
}

func (sub subject) rows(rowsOf func(relation) []row) source {
	return func(s State) ([]row, error) {
		r, err := sub.find(s)
		return rowsOf(r), err
	}
}

func (sub subject) createTable(s State) ([]row, error) {
	r, err := sub.find(s)
	if err != nil {
		return nil, err
	}
	if r.set == nil {
		return nil, dberr.At(sub.Position(), dberr.WrongObject, "'%s' is not BASE TABLE; use SHOW COLUMNS", r.name)
	}
	tally, err := s.Tx.Tally(r.set)
	return []row{{"Table": text(r.name), "Create Table": text(r.createTable(nextAutoIncrement(r.set, tally)))}}, err
}

// createView works for a view that no longer compiles, whose text is needed to mend it.
func (sub subject) createView(s State) ([]row, error) {
	r, err := sub.find(s)
	if r.name == "" {
		return nil, err
	}
	view := s.Tx.Catalog().Schema.View(r.name)
	if view == nil || r.database == systemSchema {
		return nil, dberr.At(sub.Position(), dberr.WrongObject, "'%s' is not VIEW; use SHOW CREATE TABLE or SHOW COLUMNS", r.name)
	}
	own := viewRow(view)
	own["View"], own["Create View"] = text(view.Name), text(createView(view))
	return []row{own}, nil
}

func (sub subject) createDatabase(s State) ([]row, error) {
	statement := createDatabase(sub.database, sqltype.CollationOr(s.Tx.Catalog().Schema.Collation))
	return []row{{"Database": text(sub.database), "Create Database": text(statement)}}, nil
}
