package orms_test

import (
	"context"
	"database/sql"
	"errors"
	"strings"
	"testing"
	"time"

	"gorm.io/driver/mysql"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/logger"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

type Author struct {
	gorm.Model
	Email  string `gorm:"size:80;unique"`
	Name   string `gorm:"index;not null"`
	Active bool   `gorm:"default:true"`
	Fee    string `gorm:"type:decimal(8,2);default:0.00;check:fee >= 0"`
	Books  []Book `gorm:"constraint:OnDelete:CASCADE"`
}

type Book struct {
	ID       uint
	AuthorID uint
	Author   *Author
	Title    string `gorm:"size:100"`
	Tags     []Tag  `gorm:"many2many:book_tags;constraint:OnDelete:CASCADE"`
}

type Tag struct {
	Name string `gorm:"primaryKey;size:20"`
}

// changeLog keeps the statements that are no queries.
type changeLog struct {
	logger.Interface
	statements []string
}

func (l *changeLog) Trace(_ context.Context, _ time.Time, statement func() (string, int64), _ error) {
	if text, _ := statement(); !strings.HasPrefix(strings.TrimSpace(text), "SELECT") {
		l.statements = append(l.statements, text)
	}
}

func openGORM(t *testing.T, db *sql.DB) *gorm.DB {
	orm, err := gorm.Open(mysql.New(mysql.Config{Conn: db}))
	check.NoError(t, err)
	orm.Logger = logger.Discard
	return orm
}

func wantNoMigration(t *testing.T, orm *gorm.DB, models ...any) {
	t.Helper()
	log := &changeLog{Interface: logger.Discard}
	check.NoError(t, orm.Session(&gorm.Session{Logger: log}).AutoMigrate(models...))
	check.Slice(t, log.statements, nil)
}

func openLibrary(t *testing.T) (*gorm.DB, *sql.DB) {
	db := dbtest.Open(t, t.TempDir())
	orm := openGORM(t, db)
	check.NoError(t, orm.AutoMigrate(&Author{}, &Book{}))
	check.NoError(t, orm.Create([]Author{
		{Email: "ann@example.com", Name: "Ann", Fee: "12.50", Books: []Book{{Title: "Chains", Tags: []Tag{{"image"}, {"old"}}}, {Title: "Keys"}}},
		{Email: "bob@example.com", Name: "Bob", Fee: "7", Books: []Book{{Title: "Paths", Tags: []Tag{{"image"}}}}},
	}).Error)
	return orm, db
}

func TestGORMMigrates(t *testing.T) {
	orm, db := openLibrary(t)
	wantNoMigration(t, orm, &Author{}, &Book{})

	type Book struct {
		ID       uint
		AuthorID uint
		Title    string `gorm:"size:200;uniqueIndex"`
		Pages    int    `gorm:"not null;default:100"`
	}
	check.NoError(t, orm.AutoMigrate(&Book{}))
	wantNoMigration(t, orm, &Book{})
	check.NoError(t, orm.Create(&Book{AuthorID: 1, Title: strings.Repeat("x", 200)}).Error)
	wantRows(t, db, "SELECT COUNT(*), SUM(pages) FROM books", "4 | 400")

	migrator := orm.Migrator()
	check.NoError(t, migrator.RenameColumn(&Book{}, "pages", "leaves"))
	check.NoError(t, migrator.DropColumn(&Author{}, "Active"))
	check.NoError(t, migrator.RenameIndex(&Book{}, "idx_books_title", "by_title"))
	check.NoError(t, migrator.DropConstraint(&Author{}, "chk_authors_fee"))
	check.Equal(t, migrator.HasIndex(&Book{}, "by_title") && !migrator.HasColumn(&Author{}, "Active"), true)
	wantColumns(t, db, "books", "id", "author_id", "title", "leaves")
	check.NoError(t, migrator.DropTable(&Author{}, &Book{}, &Tag{}, "book_tags"))
	wantRows(t, db, "SHOW TABLES")
}

func TestGORMReadsAndWrites(t *testing.T) {
	orm, db := openLibrary(t)
	var ann Author
	check.NoError(t, orm.Preload("Books.Tags").First(&ann, "name LIKE ?", "A%").Error)
	check.Equal(t, ann.Fee, "12.50")
	check.Equal(t, ann.Active && time.Since(ann.CreatedAt).Abs() < time.Hour, true)
	check.Slice(t, ann.Books[0].Tags, []Tag{{"image"}, {"old"}})

	var paths Book
	check.NoError(t, orm.Joins("Author").Take(&paths, Book{Title: "Paths"}).Error)
	check.Equal(t, paths.Author.Name, "Bob")
	check.NoError(t, orm.Model(&paths).Association("Tags").Replace(&Tag{"new"}, &Tag{"old"}))
	wantRows(t, db, "SELECT tag_name FROM book_tags WHERE book_id = 3 ORDER BY 1", "new", "old")

	check.Equal(t, orm.Model(&Author{}).Where("fee > ?", 10).Update("fee", gorm.Expr("fee * 2")).RowsAffected, 1)
	upsert := clause.OnConflict{DoUpdates: clause.AssignmentColumns([]string{"name"})}
	check.NoError(t, orm.Clauses(upsert).Create([]Author{{Email: "bob@example.com", Name: "Robert"}, {Email: "cy@example.com", Name: "Cy"}}).Error)
	wantRows(t, db, "SELECT name, fee FROM authors ORDER BY name", "Ann | 25.00", "Cy | 0.00", "Robert | 7.00")

	var page []string
	check.NoError(t, orm.Model(&Book{}).Order("title DESC").Offset(1).Limit(2).Pluck("title", &page).Error)
	check.Slice(t, page, []string{"Keys", "Chains"})

	check.NoError(t, orm.Delete(&ann).Error)
	check.Equal(t, orm.First(&Author{}, ann.ID).Error, gorm.ErrRecordNotFound)
	check.NoError(t, orm.Unscoped().Delete(&ann).Error)
	wantRows(t, db, "SELECT title FROM books", "Paths")
}

var errUndo = errors.New("undo")

func TestGORMNestsTransactions(t *testing.T) {
	orm, db := openLibrary(t)
	check.NoError(t, orm.Transaction(func(outer *gorm.DB) error {
		check.NoError(t, outer.Clauses(clause.Locking{Strength: "UPDATE"}).First(&Author{}).Error)
		check.NoError(t, outer.Create(&Tag{"kept"}).Error)
		check.Equal(t, outer.Transaction(func(inner *gorm.DB) error {
			check.NoError(t, inner.Create(&Tag{"undone"}).Error)
			return errUndo
		}), errUndo)
		return outer.Transaction(func(inner *gorm.DB) error { return inner.Create(&Tag{"nested"}).Error })
	}))
	wantRows(t, db, "SELECT name FROM tags ORDER BY 1", "image", "kept", "nested", "old")
}
