package orms_test

import (
	"context"
	"database/sql"
	"testing"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/mysqldialect"
	"github.com/uptrace/bun/migrate"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

type Member struct {
	ID        int64  `bun:",pk,autoincrement"`
	Name      string `bun:",notnull,unique"`
	Admin     bool
	Photo     []byte
	Settings  map[string]string
	CreatedAt time.Time `bun:",nullzero,notnull,default:current_timestamp"`
	DeletedAt time.Time `bun:",soft_delete,nullzero"`
	Posts     []Post    `bun:"rel:has-many,join:id=member_id"`
}

type Post struct {
	ID       int64 `bun:",pk,autoincrement"`
	MemberID int64
	Member   *Member `bun:"rel:belongs-to,join:member_id=id,on_delete:CASCADE"`
	Title    string
}

func openBun(db *sql.DB) *bun.DB {
	orm := bun.NewDB(db, mysqldialect.New())
	return orm
}

func forumMigrations() *migrate.Migrations {
	all := migrate.NewMigrations()
	all.Add(migrate.Migration{Name: "1", Up: func(ctx context.Context, m *migrate.Migrator, _ *migrate.Migration) error {
		check.Must(m.DB().NewCreateTable().Model((*Member)(nil)).Exec(ctx))
		check.Must(m.DB().NewCreateTable().Model((*Post)(nil)).WithForeignKeys().Exec(ctx))
		check.Must(m.DB().NewCreateIndex().Model((*Post)(nil)).Index("by_title").Column("title").Exec(ctx))
		return nil
	}})
	return all
}

// bun writes values into the text, so this one tries the escapes.
const awkwardName = "O'Hara \\ \"50%\" ?\n#"

func openForum(t *testing.T) *bun.DB {
	ctx, orm := t.Context(), openBun(dbtest.Open(t, t.TempDir()))
	for _, applies := range []int{1, 0} {
		migrator := migrate.NewMigrator(orm, forumMigrations())
		check.NoError(t, migrator.Init(ctx))
		check.NoError(t, migrator.Lock(ctx))
		check.Equal(t, len(check.Must(migrator.Migrate(ctx)).Migrations), applies)
		check.NoError(t, migrator.Unlock(ctx))
	}
	members := []Member{{Name: awkwardName, Admin: true, Photo: []byte{0, 255}, Settings: map[string]string{"sign": `"\`}}, {Name: "Bob"}}
	check.Must(orm.NewInsert().Model(&members).Exec(ctx))
	check.Must(orm.NewInsert().Model(&[]Post{{MemberID: members[0].ID, Title: "a"}, {MemberID: members[0].ID, Title: "b"}, {MemberID: members[1].ID, Title: "c"}}).Exec(ctx))
	return orm
}

func TestBunReads(t *testing.T) {
	ctx, orm := t.Context(), openForum(t)
	var member Member
	check.NoError(t, orm.NewSelect().Model(&member).Relation("Posts").Where("name = ?", awkwardName).Scan(ctx))
	check.Equal(t, member.Settings["sign"]+string(member.Photo), "\"\\\x00\xff")
	check.Equal(t, member.Admin && len(member.Posts) == 2 && time.Since(member.CreatedAt).Abs() < time.Hour, true)

	var page []Post
	total, err := orm.NewSelect().Model(&page).Relation("Member").Order("title").Offset(2).Limit(2).ScanAndCount(ctx)
	check.NoError(t, err)
	check.Equal(t, total, 3)
	check.Equal(t, page[0].Member.Name, "Bob")
	check.Equal(t, check.Must(orm.NewSelect().Model((*Post)(nil)).Where("title IN (?)", bun.List([]string{"x", "c"})).Exists(ctx)), true)
}

func TestBunWrites(t *testing.T) {
	ctx, orm := t.Context(), openForum(t)
	_, err := orm.NewInsert().Model(&Member{Name: "Bob"}).Exec(ctx)
	check.Equal(t, isDuplicate(err), true)
	check.Must(orm.NewInsert().Model(&Member{Name: "Bob"}).Ignore().Exec(ctx))
	check.Must(orm.NewInsert().Model(&Member{Name: "Bob", Admin: true}).On("DUPLICATE KEY UPDATE").Set("admin = VALUES(admin)").Exec(ctx))
	wantRows(t, orm.DB, "SELECT id, admin FROM members", "1 | 1", "2 | 1")

	check.Must(orm.NewUpdate().Model(&[]Post{{ID: 1, Title: "A"}, {ID: 3, Title: "C"}}).Column("title").Bulk().Exec(ctx))
	check.NoError(t, orm.RunInTx(ctx, nil, func(ctx context.Context, outer bun.Tx) error {
		check.Must(outer.NewUpdate().Model(&Post{ID: 2, Title: "B"}).OmitZero().WherePK().Exec(ctx))
		check.Equal(t, outer.RunInTx(ctx, nil, func(ctx context.Context, inner bun.Tx) error {
			check.Must(inner.NewDelete().Model((*Post)(nil)).Where("TRUE").Exec(ctx))
			return errUndo
		}), errUndo)
		return nil
	}))
	wantRows(t, orm.DB, "SELECT title FROM posts ORDER BY id", "A", "B", "C")

	check.Must(orm.NewDelete().Model(&Member{ID: 2}).WherePK().Exec(ctx))
	check.Equal(t, check.Must(orm.NewSelect().Model((*Member)(nil)).Count(ctx)), 1)
	check.Must(orm.NewDelete().Model(&Member{ID: 1}).WherePK().ForceDelete().Exec(ctx))
	check.Must(orm.NewAddColumn().Model((*Post)(nil)).ColumnExpr("likes INT NOT NULL DEFAULT 5").Exec(ctx))
	check.Must(orm.NewDropColumn().Model((*Post)(nil)).Column("title").Exec(ctx))
	wantRows(t, orm.DB, "SELECT * FROM posts", "3 | 2 | 5")
	check.NoError(t, orm.ResetModel(ctx, (*Post)(nil)))
	wantColumns(t, orm.DB, "posts", "id", "member_id", "title")
}

func TestBunOnIMAGESets(t *testing.T) {
	type Order struct {
		OrderNo int32 `bun:",pk"`
		CustNo  int32
		Article string
	}
	type Customer struct {
		CustNo   int32 `bun:",pk"`
		LastName string
		Orders   []Order `bun:"rel:has-many,join:cust_no=cust_no"`
	}
	ctx, orm := t.Context(), openBun(openShop(t))
	before := definitions(t, orm.DB)
	check.Must(orm.NewCreateTable().Model((*Customer)(nil)).IfNotExists().Exec(ctx))
	check.Slice(t, definitions(t, orm.DB), before)

	check.Must(orm.NewInsert().Model(&[]Customer{{CustNo: 1, LastName: "SMITH"}, {CustNo: 2, LastName: "JONES"}}).Exec(ctx))
	check.Must(orm.NewInsert().Model(&[]Order{{10, 2, "NAIL"}, {11, 2, "GLUE"}, {12, 2, "WIRE"}}).Exec(ctx))
	_, err := orm.NewInsert().Model(&Customer{CustNo: 1}).Exec(ctx)
	check.Equal(t, isDuplicate(err), true)
	check.Must(orm.NewInsert().Model(&Customer{CustNo: 2, LastName: "JONAS"}).On("DUPLICATE KEY UPDATE").Exec(ctx))
	check.Must(orm.NewUpdate().Model(&Order{10, 2, "SCREW"}).WherePK().Exec(ctx))
	check.Must(orm.NewDelete().Model(&Order{OrderNo: 11}).WherePK().Exec(ctx))

	var last Customer
	check.NoError(t, orm.NewSelect().Model(&last).Relation("Orders").Order("cust_no").Offset(1).Limit(1).Scan(ctx))
	check.Equal(t, last.LastName, "JONAS")
	check.Slice(t, last.Orders, []Order{{10, 2, "SCREW"}, {12, 2, "WIRE"}})
}
