package plan

import (
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Column describes a column of a result, as a column of an SQL table that would hold it.
type Column struct {
	schema.Item
	// Kind is that of the values. Where only they will tell, it is value.Null, and the item is text.
	Kind value.Kind
}

func (p *planner) columnsOf(q query) []Column {
	columns := make([]Column, len(q.result().columns))
	for i, item := range p.itemsOf(q) {
		columns[i] = Column{sqltype.InSQL(item), q.result().columns[i].node.Type.Kind}
	}
	return columns
}

// itemsOf leaves Declared empty unless a column of an SQL table comes unchanged.
func (p *planner) itemsOf(q query) (items []schema.Item) {
	for _, c := range q.result().columns {
		item := schema.Item{Name: c.name, Count: 1, Type: holding(c.node.Type), Nullable: true}
		if own := c.node.Item; own != nil {
			item.Type, item.Declared, item.Members, item.Nullable = own.Type, own.Declared, own.Members, own.Nullable || p.padsNulls
		}
		items = append(items, item)
	}
	return items
}

const (
	maxDigits, maxPlaces = 65, 30
	longest              = 1<<31 - 1
)

// holding returns a column type that holds any value of a computed type.
func holding(t expr.Type) schema.Type {
	switch t.Kind {
	case value.Int:
		if t.Unsigned {
			return schema.Type{Kind: schema.Uint, Length: 8}
		}
		if t.Huge { // and may be negative too, so that neither BIGINT holds it
			return schema.Type{Kind: schema.Decimal, Length: maxDigits}
		}
		return schema.Type{Kind: schema.Int, Length: 8}
	case value.Decimal:
		return schema.Type{Kind: schema.Decimal, Length: maxDigits, Scale: min(t.Scale, maxPlaces)}
	case value.Float:
		return schema.Type{Kind: schema.E, Length: 4}
	case value.Bytes:
		return schema.Type{Kind: schema.VarBinary, Length: longest}
	case value.Date:
		return schema.Type{Kind: schema.Date}
	case value.DateTime:
		return schema.Type{Kind: schema.DateTime, Scale: t.Scale}
	case value.Time:
		return schema.Type{Kind: schema.Time, Scale: t.Scale}
	}
	if t.JSON {
		return schema.Type{Kind: schema.JSON, Length: longest}
	}
	return schema.Type{Kind: schema.Text, Length: longest, CaseBlind: t.CaseBlind}
}
