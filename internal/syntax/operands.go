package syntax

import "slices"

// Operands returns nothing.
func (*Literal) Operands() []Expr { return nil }

// Operands returns nothing.
func (*Param) Operands() []Expr { return nil }

// Operands returns nothing.
func (*ColumnRef) Operands() []Expr { return nil }

// Operands returns nothing.
func (*SystemVariable) Operands() []Expr { return nil }

// Operands returns nothing.
func (*Subquery) Operands() []Expr { return nil }

// Operands returns nothing.
func (*Exists) Operands() []Expr { return nil }

// Operands returns nothing, since the column is named but not read.
func (*Default) Operands() []Expr { return nil }

// Operands returns nothing, since the column is named but not read.
func (*Inserted) Operands() []Expr { return nil }

// Operands returns X.
func (x *Assign) Operands() []Expr { return []Expr{x.X} }

// Operands returns X.
func (x *Negate) Operands() []Expr { return []Expr{x.X} }

// Operands returns X.
func (x *Not) Operands() []Expr { return []Expr{x.X} }

// Operands returns X.
func (x *Quantified) Operands() []Expr { return []Expr{x.X} }

// Operands returns X.
func (x *IsNull) Operands() []Expr { return []Expr{x.X} }

// Operands returns X.
func (x *IsTruth) Operands() []Expr { return []Expr{x.X} }

// Operands returns X.
func (x *Cast) Operands() []Expr { return []Expr{x.X} }

// Operands returns X.
func (x *Collate) Operands() []Expr { return []Expr{x.X} }

// Operands returns both sides.
func (x *Arithmetic) Operands() []Expr { return []Expr{x.Left, x.Right} }

// Operands returns both sides.
func (x *Comparison) Operands() []Expr { return []Expr{x.Left, x.Right} }

// Operands returns the terms.
func (x *And) Operands() []Expr { return x.Terms }

// Operands returns the terms.
func (x *Or) Operands() []Expr { return x.Terms }

// Operands returns the items.
func (x *Row) Operands() []Expr { return x.Items }

// Operands returns X and the list.
func (x *In) Operands() []Expr { return append([]Expr{x.X}, x.List...) }

// Operands returns X and its bounds.
func (x *Between) Operands() []Expr { return []Expr{x.X, x.Low, x.High} }

// Operands returns X, the pattern and any escape.
func (x *Like) Operands() []Expr { return appendPresent(nil, x.X, x.Pattern, x.Escape) }

// Operands returns the arguments, then the expressions of ORDER BY, SEPARATOR and OVER.
func (x *Call) Operands() []Expr {
	operands := appendTerms(slices.Clip(x.Args), x.OrderBy)
	operands = appendPresent(operands, x.Separator)
	if x.Over != nil {
		operands = x.Over.appendOperands(operands)
	}
	return operands
}

// Operands returns the expressions in the order in which they were written.
func (x *Case) Operands() []Expr {
	operands := appendPresent(nil, x.Operand)
	for _, when := range x.Whens {
		operands = append(operands, when.Test, when.Then)
	}
	return appendPresent(operands, x.Else)
}

// Operands returns the columns, then what is searched for.
func (x *Match) Operands() []Expr {
	operands := make([]Expr, 0, len(x.Columns)+1)
	for _, column := range x.Columns {
		operands = append(operands, column)
	}
	return append(operands, x.Against)
}

func (w *Window) appendOperands(operands []Expr) []Expr {
	operands = appendTerms(append(operands, w.PartitionBy...), w.OrderBy)
	if w.Frame != nil {
		operands = appendPresent(operands, w.Frame.Start.Offset, w.Frame.End.Offset)
	}
	return operands
}

func appendTerms(operands []Expr, terms []OrderTerm) []Expr {
	for _, term := range terms {
		operands = append(operands, term.X)
	}
	return operands
}

func appendPresent(operands []Expr, optional ...Expr) []Expr {
	for _, x := range optional {
		if x != nil {
			operands = append(operands, x)
		}
	}
	return operands
}
