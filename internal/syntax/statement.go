package syntax

import "github.com/dbfind/dbfind/internal/dberr"

// Parsed is one statement of a script.
type Parsed struct {
	Statement Statement
	Text      string
	// Params has an element for each ?, and for each distinct name, in order of appearance.
	Params []ParamName
}

// ParamName is "" for ?, else the name with its leading : or @.
type ParamName string

// Statement is a *Query, or a pointer to one of the statements in this file and in definition.go.
type Statement interface{ Position() dberr.Position }

// Assignment is column = expression.
type Assignment struct {
	Column *ColumnRef
	X      Expr
}

// Insert is INSERT or REPLACE. The SET form is given as Columns and one row.
type Insert struct {
	At
	Table       TableName
	Replace     bool
	Ignore      bool
	Columns     []*ColumnRef // empty for all; an empty row then means all defaults
	Rows        [][]Expr
	Query       *Query // in place of Rows
	RowAlias    string // VALUES (…) AS alias
	OnDuplicate []Assignment
	Returning   []SelectItem
}

// Update is UPDATE, of one table or of a join.
type Update struct {
	At
	With      *With
	Ignore    bool
	From      Source
	Set       []Assignment
	Where     Expr
	OrderBy   []OrderTerm
	Limit     Expr
	Returning []SelectItem
}

// Delete is DELETE, from one table or from the Targets of a join.
type Delete struct {
	At
	With      *With
	Targets   []TableName
	From      Source
	Where     Expr
	OrderBy   []OrderTerm
	Limit     Expr
	Returning []SelectItem
}

// Explain is EXPLAIN [ANALYZE] of a query, INSERT, UPDATE or DELETE.
type Explain struct {
	At
	Analyze   bool
	Statement Statement
}

// Begin is BEGIN or START TRANSACTION.
type Begin struct {
	At
	ReadOnly bool
	Snapshot bool // WITH CONSISTENT SNAPSHOT
}

// Commit is COMMIT.
type Commit struct{ At }

// Rollback is ROLLBACK, or ROLLBACK TO a savepoint.
type Rollback struct {
	At
	Savepoint string
}

// Savepoint is SAVEPOINT name, or RELEASE SAVEPOINT name.
type Savepoint struct {
	At
	Name    string
	Release bool
}

// Use is USE database.
type Use struct {
	At
	Database string
}

// Set is SET. NAMES and CHARACTER SET are given as settings of character_set_client and
// collation_connection; TRANSACTION as settings of transaction_isolation and transaction_read_only.
type Set struct {
	At
	Settings []Setting
}

// Setting gives one variable a value. A bare word such as ON is given as text.
type Setting struct {
	At
	Name   string // in lower case, without @, @@ or scope
	User   bool   // @name
	Global bool
	X      Expr // may be a *Default
	// Once marks SET TRANSACTION without a scope, which holds for the next transaction only.
	Once bool
}

// Show is SHOW, or DESCRIBE as SHOW COLUMNS.
type Show struct {
	At
	// What is one of DATABASES, TABLES, TABLE STATUS, COLUMNS, INDEX, CREATE TABLE, CREATE VIEW,
	// CREATE DATABASE, VARIABLES, STATUS, WARNINGS, ERRORS, COLLATION, CHARACTER SET, ENGINES,
	// TRIGGERS, EVENTS, PROCEDURE STATUS, FUNCTION STATUS, PROCESSLIST, GRANTS and PLUGINS.
	What  string
	Full  bool
	Table TableName // holds only the database where no table is named
	Like  Expr
	Where Expr
}

// LockTables is LOCK TABLES, or UNLOCK TABLES if it names none.
type LockTables struct {
	At
	Tables []TableName
	Write  bool // one of them is locked for writing
}

// Do is DO, which evaluates expressions for their effects.
type Do struct {
	At
	Exprs []Expr
}

// Kill is KILL, of a connection or only of the statement that it is running.
type Kill struct {
	At
	Query      bool
	Connection Expr
}

// Backup is BACKUP TO a folder.
type Backup struct {
	At
	Folder Expr
}
