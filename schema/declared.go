package schema

// Stored returns t as IMAGE programs see it, without the implied decimals or
// the date format that SQL was told of.
func (t Type) Stored() Type {
	if len(t.Kind) == 1 {
		t.Scale, t.DateFormat = 0, ""
	}
	return t
}
