package orms_test

import (
	"errors"
	"testing"

	mysqldriver "github.com/go-sql-driver/mysql"
	"gorm.io/driver/mysql"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/dbfind/dbfind/internal/check"
)

type dialector struct{ *mysql.Dialector }

func (d dialector) Translate(err error) error {
	if e, ok := errors.AsType[*mysqldriver.MySQLError](err); ok {
		return d.Dialector.Translate(e)
	}
	return err
}

func TestGORMRecognisesBrokenKeys(t *testing.T) {
	stock, db := openLibrary(t)
	check.Equal(t, isDuplicate(stock.Create(&Tag{"old"}).Error), true)

	orm, err := gorm.Open(dialector{&mysql.Dialector{Config: &mysql.Config{Conn: db}}}, &gorm.Config{TranslateError: true})
	check.NoError(t, err)
	orm.Logger = logger.Discard
	check.Equal(t, orm.Create(&Author{Email: "ann@example.com"}).Error, gorm.ErrDuplicatedKey)
	check.Equal(t, orm.Create(&Book{AuthorID: 99}).Error, gorm.ErrForeignKeyViolated)
	check.NoError(t, orm.Transaction(func(outer *gorm.DB) error {
		check.Equal(t, outer.Transaction(func(inner *gorm.DB) error { return inner.Create(&Tag{"old"}).Error }), gorm.ErrDuplicatedKey)
		return nil
	}))
}
