package syntax

// TypeName is the type of a column, or the target of a cast.
type TypeName struct {
	At
	// Name is in lower case, and the usual one of its synonyms: int for INTEGER, decimal for NUMERIC,
	// DEC and FIXED, double for REAL and DOUBLE PRECISION, boolean for BOOL, char for NCHAR and
	// CHARACTER, varchar for NVARCHAR and CHARACTER VARYING. A cast may also name signed or unsigned.
	Name      string
	Sizes     []int    // the numbers in parentheses
	Members   []string // of an ENUM
	Unsigned  bool
	Charset   string // in lower case
	Collation string // in lower case; "binary" for the BINARY attribute
}

// StoredExpr is an expression that the catalog keeps. ParseExpr reads Text back as X.
type StoredExpr struct {
	X    Expr
	Text string
}

// ColumnDef defines a column. Keys, references and checks written with it are
// given as Constraints of the table, or as further Alterations.
type ColumnDef struct {
	Name          Name
	Type          TypeName
	NotNull       bool
	Default       *StoredExpr
	OnUpdate      *StoredExpr
	AutoIncrement bool
	Comment       string
}

// ConstraintKind tells the constraints and indexes of a table apart.
type ConstraintKind uint8

// The kinds of constraint.
const (
	PlainIndex ConstraintKind = iota
	UniqueIndex
	FullTextIndex
	PrimaryKey
	ForeignKey
	Check
)

// Constraint is an index, a key or a check.
type Constraint struct {
	At
	Kind  ConstraintKind
	Name  string // "" if it was given none
	Parts []KeyPart

	MinLength int      // of a FULLTEXT index
	StopWords []string // likewise

	Parent             TableName
	ParentColumns      []Name // empty for the parent's primary key
	OnDelete, OnUpdate string // "", RESTRICT, CASCADE or SET NULL; NO ACTION is ""

	Check *StoredExpr
}

// KeyPart is one column of a key.
type KeyPart struct {
	Column     Name
	Prefix     int // in characters; 0 for the whole column
	Descending bool
}

// TableOptions are the options that mean something here. Those that only tune
// MySQL's storage, such as ENGINE and ROW_FORMAT, are read and leave no trace.
type TableOptions struct {
	At
	Charset, Collation string // in lower case
	Comment            *string
	AutoIncrement      uint64
}

// CreateTable is CREATE TABLE.
type CreateTable struct {
	At
	Table       TableName
	IfNotExists bool
	Columns     []ColumnDef
	Constraints []Constraint
	Options     TableOptions
	Like        *TableName
	Query       *Query // AS SELECT
	Independent bool   // CREATE INDEPENDENT INDEX, whose one constraint is the index on its key
}

// AlterTable is ALTER TABLE, CREATE INDEX, or DROP INDEX.
type AlterTable struct {
	At
	Table       TableName // its Name is "" for a DROP INDEX without ON
	Alterations []Alteration
}

// Alteration is one step of an AlterTable: a pointer to one of the types below, or to TableOptions.
type Alteration Statement

// Placement is FIRST or AFTER column. The zero Placement is neither.
type Placement struct {
	First bool
	After Name
}

// AddColumn is ADD COLUMN.
type AddColumn struct {
	At
	Column      ColumnDef
	Placement   Placement
	IfNotExists bool
}

// ChangeColumn is MODIFY COLUMN or CHANGE COLUMN.
type ChangeColumn struct {
	At
	Old       Name
	Column    ColumnDef
	Placement Placement
}

// RenameColumn is RENAME COLUMN Old TO New.
type RenameColumn struct {
	At
	Old, New Name
}

// DropColumn is DROP COLUMN.
type DropColumn struct {
	At
	Column   Name
	IfExists bool
}

// SetDefault is ALTER COLUMN … SET DEFAULT, or DROP DEFAULT if Default is nil.
type SetDefault struct {
	At
	Column  Name
	Default *StoredExpr
}

// DeclareItem says how SQL reads the number or text in an IMAGE item:
// ALTER COLUMN c SET DECIMALS n, SET DATE FORMAT 'YYYYMMDD', DROP DECIMALS or DROP DATE FORMAT.
type DeclareItem struct {
	At
	Column     Name
	Decimals   int
	DateFormat string
}

// AddConstraint is ADD of an index, key or check.
type AddConstraint struct {
	At
	Constraint  Constraint
	IfNotExists bool
}

// DropConstraint is DROP of an index (PlainIndex), primary key, foreign key or check.
type DropConstraint struct {
	At
	Kind     ConstraintKind
	AnyKind  bool // DROP CONSTRAINT
	Name     Name
	IfExists bool
}

// RenameIndex is RENAME INDEX Old TO New.
type RenameIndex struct {
	At
	Old, New Name
}

// RenameTo is RENAME [TO] table.
type RenameTo struct {
	At
	Table TableName
}

// ConvertTo is CONVERT TO CHARACTER SET … [COLLATE …].
type ConvertTo struct {
	At
	Charset, Collation string
}

// RenameTables is RENAME TABLE a TO b, ….
type RenameTables struct {
	At
	From, To []TableName
}

// DropTables is DROP TABLE or DROP VIEW.
type DropTables struct {
	At
	Tables   []TableName
	Views    bool
	IfExists bool
	// Independent is DROP INDEPENDENT INDEX.
	Independent bool
}

// Truncate is TRUNCATE [TABLE].
type Truncate struct {
	At
	Table TableName
}

// CreateView is CREATE [OR REPLACE] VIEW, or ALTER VIEW. Parse reads Text back as Query.
type CreateView struct {
	At
	View        TableName
	OrReplace   bool
	MustExist   bool // ALTER VIEW, which also sets OrReplace
	IfNotExists bool
	Columns     []Name
	Query       *Query
	Text        string
}

// CreateDatabase is CREATE DATABASE or CREATE SCHEMA.
type CreateDatabase struct {
	At
	Name               string
	IfNotExists        bool
	Charset, Collation string
}

// DropDatabase is DROP DATABASE or DROP SCHEMA.
type DropDatabase struct {
	At
	Name     string
	IfExists bool
}
