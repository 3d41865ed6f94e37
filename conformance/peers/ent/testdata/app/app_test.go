package app_test

import (
	"database/sql"
	"os"
	"slices"
	"strings"
	"testing"

	"entgo.io/ent/dialect"
	entsql "entgo.io/ent/dialect/sql"
	"entgo.io/ent/dialect/sql/schema"
	"entgo.io/ent/dialect/sql/sqljson"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/conformance/peers/ent"
	"github.com/dbfind/dbfind/conformance/peers/ent/customer"
	"github.com/dbfind/dbfind/conformance/peers/ent/migrate"
	"github.com/dbfind/dbfind/conformance/peers/ent/order"
	"github.com/dbfind/dbfind/conformance/peers/ent/pet"
	"github.com/dbfind/dbfind/conformance/peers/ent/user"
	"github.com/dbfind/dbfind/internal/check"
)

func open(t *testing.T) (*ent.Client, *sql.DB) {
	ctx, db := t.Context(), dbtest.Open(t, t.TempDir(), string(check.Must(os.ReadFile("shop.schema"))))
	client := ent.NewClient(ent.Driver(entsql.OpenDB(dialect.MySQL, db)))
	migrate.Tables = slices.DeleteFunc(migrate.Tables, func(t *schema.Table) bool {
		return t == migrate.CustomersTable || t == migrate.OrdersTable // IMAGE sets
	})
	err := client.Schema.Create(ctx)
	check.NoError(t, err)
	users := client.User.CreateBulk(client.User.Create().SetName("Ann").SetAge(40).SetTags([]string{"a", "b"}), client.User.Create().SetName("Bob")).SaveX(ctx)
	client.Pet.CreateBulk(client.Pet.Create().SetName("Rex").SetOwner(users[0]), client.Pet.Create().SetName("Tom").SetOwner(users[0])).ExecX(ctx)
	users[1].Update().AddFriends(users[0]).ExecX(ctx)
	return client, db
}

func wantNoMigration(t *testing.T, client *ent.Client) {
	t.Helper()
	var plan strings.Builder
	check.NoError(t, client.Schema.WriteTo(t.Context(), &plan, migrate.WithDropColumn(true), migrate.WithDropIndex(true)))
	check.Equal(t, plan.String(), "")
}

func TestMigrates(t *testing.T) {
	client, db := open(t)
	wantNoMigration(t, client)

	dbtest.Exec(t, db, `
		ALTER TABLE users DROP score, DROP INDEX user_role_age, DROP INDEX name, DROP CHECK born, ADD old INT, ADD INDEX (old),
			MODIFY age SMALLINT, MODIFY role ENUM('reader') NOT NULL;
		ALTER TABLE pets DROP FOREIGN KEY pets_users_pets`)
	check.NoError(t, client.Schema.Create(t.Context(), migrate.WithDropColumn(true), migrate.WithDropIndex(true)))
	wantNoMigration(t, client)
	check.Slice(t, dbtest.Lines(t, db, "SELECT name, age, score FROM users ORDER BY id"), []string{"Ann | 40 | 1.5", "Bob | 30 | 1.5"})
}

func TestReads(t *testing.T) {
	client, _ := open(t)
	ctx, users := t.Context(), client.User
	ann := users.Query().Where(user.HasPetsWith(pet.NameHasPrefix("R")), user.NameEqualFold("ANN")).WithPets().WithFriends().OnlyX(ctx)
	check.Slice(t, append(ann.Tags, ann.Edges.Pets[1].Name, ann.Edges.Friends[0].Name), []string{"a", "b", "Tom", "Bob"})
	check.Equal(t, users.Query().Where(user.NameContainsFold("OB")).QueryFriends().QueryPets().CountX(ctx), 2)
	check.Equal(t, users.Query().Where(func(s *entsql.Selector) { s.Where(sqljson.ValueContains(user.FieldTags, "b")) }).OnlyIDX(ctx), ann.ID)
	check.Equal(t, users.Query().Order(user.ByPetsCount(entsql.OrderDesc())).Offset(1).FirstX(ctx).Name, "Bob")
	check.Equal(t, users.Query().Aggregate(ent.Sum(user.FieldAge)).IntX(ctx), 70)
	check.Equal(t, users.Query().Where(user.Token(ann.Token), user.Joined(ann.Joined)).ExistX(ctx), true)
}

func TestWrites(t *testing.T) {
	client, db := open(t)
	ctx, users := t.Context(), client.User
	check.Equal(t, ent.IsConstraintError(users.Create().SetName("Ann").Exec(ctx)), true)
	check.Equal(t, ent.IsConstraintError(users.Create().SetName("Cy").SetAge(-1).Exec(ctx)), true)
	check.Equal(t, ent.IsConstraintError(client.Pet.Create().SetName("Stray").SetOwnerID(99).Exec(ctx)), true)
	check.Equal(t, users.Create().SetName("Bob").SetAge(31).OnConflict().UpdateNewValues().IDX(ctx), 2)
	check.Equal(t, users.Create().SetName("Bob").OnConflict().Ignore().IDX(ctx), 2)
	check.Slice(t, users.UpdateOneID(1).AddAge(1).AppendTags([]string{"c"}).SaveX(ctx).Tags, []string{"a", "b", "c"})

	tx := check.Must(client.Tx(ctx))
	tx.User.Query().Where(user.Name("Bob")).ForUpdate().OnlyX(ctx).Update().SetRole(user.RoleAdmin).ClearFriends().ExecX(ctx)
	check.Must(tx.ExecContext(ctx, "SAVEPOINT nested"))
	check.Equal(t, tx.User.Delete().ExecX(ctx), 2)
	check.Must(tx.ExecContext(ctx, "ROLLBACK TO nested"))
	check.NoError(t, tx.Commit())
	check.Slice(t, dbtest.Lines(t, db, "SELECT age, role FROM users ORDER BY id"), []string{"41 | reader", "31 | admin"})

	users.DeleteOneID(1).ExecX(ctx)
	check.Equal(t, client.Pet.Query().CountX(ctx), 0)
}

func TestIMAGESets(t *testing.T) {
	client, db := open(t)
	ctx, customers := t.Context(), client.Customer
	smith := customers.Create().SetID(7).SetLastName("SMITH").SaveX(ctx)
	check.Equal(t, ent.IsConstraintError(customers.Create().SetID(7).SetLastName("JONES").Exec(ctx)), true)
	customers.Create().SetID(7).SetLastName("SMYTH").OnConflict().UpdateNewValues().ExecX(ctx)
	for i, article := range []string{"NAIL", "GLUE", "WIRE"} {
		client.Order.Create().SetID(10 + i).SetArticle(article).SetCustomer(smith).ExecX(ctx)
	}
	smith.Update().AddBalance(-250).ExecX(ctx)
	client.Order.DeleteOneID(10).ExecX(ctx)
	check.Equal(t, ent.IsConstraintError(customers.DeleteOne(smith).Exec(ctx)), true)

	found := customers.Query().Where(customer.HasOrdersWith(order.Article("GLUE"))).WithOrders().OnlyX(ctx)
	check.Equal(t, len(found.Edges.Orders), 2)
	check.Equal(t, found.QueryOrders().Order(order.ByArticle()).Offset(1).FirstX(ctx).Article, "WIRE")
	check.Slice(t, dbtest.Lines(t, db, "SELECT * FROM customers"), []string{"7 | SMYTH | -250"})
}
