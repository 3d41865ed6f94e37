package syntax

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// At is the place in the text where a node starts.
type At dberr.Position

// Position returns the place, for an error.
func (a At) Position() dberr.Position { return dberr.Position(a) }

// Name is an identifier as it was written, without its quotes.
type Name struct {
	At
	Text string
}

// Expr is an expression. Parentheses leave no node.
type Expr interface {
	Position() dberr.Position
	// Operands returns the expressions directly inside, without entering a query.
	Operands() []Expr
}

// Literal is a constant. TRUE and FALSE are 1 and 0, and a sign is part of its number.
type Literal struct {
	At
	Value value.Value
	// Digits marks bytes written as X'…', 0x…, b'…' or 0b…, which MySQL reads as a big-endian
	// number where it needs one. As operands of arithmetic they are numbers already.
	Digits bool
}

// Param is ?, :name or @name. Index is its place in Parsed.Params.
type Param struct {
	At
	Index int
}

// ColumnRef is [[database.]table.]name.
type ColumnRef struct {
	At
	Database, Table, Name string
}

// SystemVariable is @@name, in lower case and without its scope.
type SystemVariable struct {
	At
	Name string
}

// Assign is @name := X. Name is in lower case, without the @.
type Assign struct {
	At
	Name string
	X    Expr
}

// Negate is -X. A unary plus leaves no node.
type Negate struct {
	At
	X Expr
}

// Arithmetic is Left Op Right.
type Arithmetic struct {
	At
	Op          value.Operator
	Left, Right Expr
}

// Not is NOT X or !X. NOT IN, NOT LIKE, NOT BETWEEN and IS NOT are a Not around the plain form.
type Not struct {
	At
	X Expr
}

// And has two or more terms, none of them an And.
type And struct {
	At
	Terms []Expr
}

// Or has two or more terms, none of them an Or.
type Or struct {
	At
	Terms []Expr
}

// Comparator is a comparison operator.
type Comparator string

// The comparators.
const (
	Equal          Comparator = "="
	NotEqual       Comparator = "<>"
	Less           Comparator = "<"
	LessOrEqual    Comparator = "<="
	Greater        Comparator = ">"
	GreaterOrEqual Comparator = ">="
	NullSafeEqual  Comparator = "<=>"
)

// Comparison is Left Op Right. Both sides may be a Row, or a Subquery of several columns.
type Comparison struct {
	At
	Op          Comparator
	Left, Right Expr
}

// Quantified is X Op ANY (Query) or X Op ALL (Query). X IN (query) is X = ANY.
type Quantified struct {
	At
	X     Expr
	Op    Comparator
	All   bool
	Query *Query
}

// In is X IN (List).
type In struct {
	At
	X    Expr
	List []Expr
}

// Between is X BETWEEN Low AND High.
type Between struct {
	At
	X, Low, High Expr
}

// Like is X LIKE Pattern [ESCAPE Escape].
type Like struct {
	At
	X, Pattern, Escape Expr
}

// IsNull is X IS NULL or X IS UNKNOWN.
type IsNull struct {
	At
	X Expr
}

// IsTruth is X IS TRUE or X IS FALSE.
type IsTruth struct {
	At
	X     Expr
	Truth bool
}

// Call is a function, named in lower case. Special notations become plain calls:
//
//	CURRENT_DATE and its kin        current_date()
//	x + INTERVAL n DAY, DATE_ADD    date_add(x, n, 'day'); likewise date_sub, adddate, subdate
//	EXTRACT(YEAR FROM x)            extract('year', x); likewise timestampdiff, timestampadd
//	TRIM(LEADING s FROM x)          ltrim(x, s); likewise rtrim, trim
//	SUBSTRING(x FROM a FOR b)       substring(x, a, b)
//	POSITION(s IN x)                locate(s, x)
//	x REGEXP p                      regexp_like(x, p)
//	x -> p, x ->> p                 json_extract(x, p), json_unquote(json_extract(x, p))
//	& | ^ << >> ~ XOR               the operator as the name, xor in lower case
type Call struct {
	At
	Name      string
	Args      []Expr
	Star      bool // COUNT(*)
	Distinct  bool
	OrderBy   []OrderTerm // of GROUP_CONCAT
	Separator Expr        // of GROUP_CONCAT
	Over      *Window
}

// Window is the OVER clause, or one definition of the WINDOW clause.
type Window struct {
	At
	Base        string // the named window that it builds on
	PartitionBy []Expr
	OrderBy     []OrderTerm
	Frame       *Frame
}

// Frame is ROWS or RANGE BETWEEN Start AND End.
type Frame struct {
	Rows       bool
	Start, End FrameBound
}

// BoundKind says where a frame starts or ends.
type BoundKind uint8

// The kinds of bound, in their order.
const (
	UnboundedPreceding BoundKind = iota
	Preceding
	CurrentRow
	Following
	UnboundedFollowing
)

// FrameBound is one end of a frame.
type FrameBound struct {
	Kind   BoundKind
	Offset Expr   // for Preceding and Following
	Unit   string // in lower case, if the offset is an INTERVAL
}

// Case is CASE [Operand] WHEN … THEN … [ELSE Else] END.
type Case struct {
	At
	Operand Expr
	Whens   []When
	Else    Expr
}

// When is one branch of a Case.
type When struct{ Test, Then Expr }

// Cast is CAST(X AS Type), CONVERT(X, Type), CONVERT(X USING charset) or BINARY X.
type Cast struct {
	At
	X    Expr
	Type TypeName
}

// Collate is X COLLATE Collation, in lower case.
type Collate struct {
	At
	X         Expr
	Collation string
}

// Row is (a, b, …) or ROW(a, b, …), of two or more items.
type Row struct {
	At
	Items []Expr
}

// Subquery is a query used as a value or a row.
type Subquery struct {
	At
	Query *Query
}

// Exists is EXISTS (Query).
type Exists struct {
	At
	Query *Query
}

// Default is DEFAULT, or DEFAULT(Column).
type Default struct {
	At
	Column *ColumnRef
}

// Inserted is VALUES(Column), in ON DUPLICATE KEY UPDATE.
type Inserted struct {
	At
	Column *ColumnRef
}

// Match is MATCH (Columns) AGAINST (Against [IN BOOLEAN MODE]).
type Match struct {
	At
	Columns []*ColumnRef
	Against Expr
	Boolean bool
}
