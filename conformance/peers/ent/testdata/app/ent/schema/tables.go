// Package schema describes two SQL tables and two IMAGE sets to ent.
package schema

import (
	"time"

	"entgo.io/ent"
	"entgo.io/ent/dialect/entsql"
	"entgo.io/ent/schema"
	"entgo.io/ent/schema/edge"
	"entgo.io/ent/schema/field"
	"entgo.io/ent/schema/index"
	"github.com/google/uuid"
)

type User struct{ ent.Schema }

func (User) Fields() []ent.Field {
	return []ent.Field{
		field.String("name").Unique(),
		field.Int("age").Default(30),
		field.Uint8("level").Optional(),
		field.Bool("active").Default(true),
		field.Float("score").Default(1.5),
		field.Enum("role").Values("reader", "admin").Default("reader"),
		field.Text("notes").Optional().Comment("free text"),
		field.Bytes("photo").Optional(),
		field.Strings("tags").Optional(),
		field.UUID("token", uuid.UUID{}).Default(uuid.New),
		field.Time("joined").Default(time.Now).Annotations(entsql.Default("CURRENT_TIMESTAMP")),
	}
}

func (User) Edges() []ent.Edge {
	return []ent.Edge{
		edge.To("pets", Pet.Type).Annotations(entsql.OnDelete(entsql.Cascade)),
		edge.To("friends", User.Type),
	}
}

func (User) Indexes() []ent.Index {
	return []ent.Index{index.Fields("role", "age").Annotations(entsql.DescColumns("age"))}
}

func (User) Annotations() []schema.Annotation {
	return []schema.Annotation{entsql.Checks(map[string]string{"born": "age >= 0"}), entsql.WithComments(true)}
}

type Pet struct{ ent.Schema }

func (Pet) Fields() []ent.Field { return []ent.Field{field.String("name").MaxLen(20)} }

func (Pet) Edges() []ent.Edge {
	return []ent.Edge{edge.From("owner", User.Type).Ref("pets").Unique()}
}
