package schema

import (
	"entgo.io/ent"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
)

type Customer struct{ ent.Schema }

func (Customer) Fields() []ent.Field {
	return []ent.Field{field.Int("id").StorageKey("cust_no"), field.String("last_name"), field.Int("balance").Default(0)}
}

func (Customer) Edges() []ent.Edge { return []ent.Edge{edge.To("orders", Order.Type)} }

type Order struct{ ent.Schema }

func (Order) Fields() []ent.Field {
	return []ent.Field{field.Int("id").StorageKey("order_no"), field.Int("cust_no"), field.String("article")}
}

func (Order) Edges() []ent.Edge {
	return []ent.Edge{edge.From("customer", Customer.Type).Ref("orders").Field("cust_no").Unique().Required()}
}
