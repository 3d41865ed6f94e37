package syntax

// TableName is [database.]name.
type TableName struct {
	At
	Database, Name string
}

// Query is a SELECT with all that may surround it.
type Query struct {
	At
	With    *With
	Body    QueryBody
	OrderBy []OrderTerm
	Limit   Expr
	Offset  Expr
	Locking bool // FOR UPDATE, FOR SHARE or LOCK IN SHARE MODE
}

// QueryBody is a *Select, a *SetOperation, or a *Query in parentheses.
type QueryBody interface{ queryBody() }

// With is the WITH clause.
type With struct {
	Recursive bool
	Tables    []CommonTable
}

// CommonTable is name [(columns)] AS (query).
type CommonTable struct {
	Name    Name
	Columns []Name
	Query   *Query
}

// OrderTerm is one term of ORDER BY.
type OrderTerm struct {
	X          Expr
	Descending bool
}

// SetOperator joins the rows of two queries.
type SetOperator string

// The set operators.
const (
	Union     SetOperator = "UNION"
	Intersect SetOperator = "INTERSECT"
	Except    SetOperator = "EXCEPT"
)

// SetOperation is Left Op [ALL] Right. INTERSECT binds tighter than the others.
type SetOperation struct {
	At
	Op          SetOperator
	All         bool
	Left, Right QueryBody
}

// Select is one SELECT … FROM … WHERE … GROUP BY … HAVING … WINDOW.
type Select struct {
	At
	Distinct bool
	Items    []SelectItem
	From     Source // nil without FROM, and for FROM DUAL
	Where    Expr
	GroupBy  []Expr
	Rollup   bool
	Having   Expr
	Windows  []NamedWindow
}

// NamedWindow is one definition of the WINDOW clause.
type NamedWindow struct {
	Name   Name
	Window *Window
}

// SelectItem is an expression, or a star if X is nil.
type SelectItem struct {
	At
	X     Expr
	Alias string
	Text  string    // X as it was written, which names a column that has no alias
	Table TableName // of table.*
}

// Source is a *Table, a *Derived or a *Join.
type Source interface{ source() }

// Table is a table, view or common table, with its alias.
type Table struct {
	TableName
	Alias string
}

// Derived is (query) AS alias [(columns)].
type Derived struct {
	At
	Query   *Query
	Alias   string
	Columns []Name
}

// JoinKind says which side of a join keeps its unmatched rows.
type JoinKind uint8

// The kinds of join. A comma, CROSS JOIN and STRAIGHT_JOIN are inner joins.
const (
	InnerJoin JoinKind = iota
	LeftJoin
	RightJoin
)

// Join is Left JOIN Right, with at most one of On, Using and Natural.
type Join struct {
	At
	Kind        JoinKind
	Left, Right Source
	On          Expr
	Using       []Name
	Natural     bool
}

func (*Query) queryBody()        {}
func (*Select) queryBody()       {}
func (*SetOperation) queryBody() {}

func (*Table) source()   {}
func (*Derived) source() {}
func (*Join) source()    {}
