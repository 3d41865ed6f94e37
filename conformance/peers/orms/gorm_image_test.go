package orms_test

import (
	"os"
	"testing"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

type Customer struct {
	CustNo   int32   `gorm:"primaryKey;autoIncrement:false"`
	LastName string  `gorm:"type:char(20);not null;default:''"`
	Balance  int64   `gorm:"type:decimal(11,0);not null;default:0"`
	Orders   []Order `gorm:"foreignKey:CustNo;constraint:-"`
}

type Order struct {
	OrderNo int32  `gorm:"not null;default:0"`
	CustNo  int32  `gorm:"not null;default:0"`
	Article string `gorm:"type:char(16);not null;default:''"`
	Qty     int16  `gorm:"not null;default:0"`
}

func TestGORMOnIMAGESets(t *testing.T) {
	db := openShop(t)
	orm := openGORM(t, db)
	wantNoMigration(t, orm, &Customer{}, &Order{})

	check.NoError(t, orm.Create([]Customer{
		{CustNo: 1, LastName: "SMITH", Balance: -250, Orders: []Order{{OrderNo: 10, Article: "NAIL", Qty: 3}, {OrderNo: 11, Article: "GLUE"}}},
		{CustNo: 2, LastName: "JONES"},
	}).Error)
	check.Equal(t, isDuplicate(orm.Create(&Customer{CustNo: 2}).Error), true)
	var smith Customer
	check.NoError(t, orm.Preload("Orders").First(&smith, "DBFIND(cust_no, ?)", 1).Error)
	check.Equal(t, smith.Balance, -250)
	check.Slice(t, smith.Orders, []Order{{10, 1, "NAIL", 3}, {11, 1, "GLUE", 0}})

	check.NoError(t, orm.Omit("Orders").Save(&smith).Error)
	check.NoError(t, orm.Clauses(clause.OnConflict{UpdateAll: true}).Create([]Customer{{CustNo: 2, LastName: "JONAS"}, {CustNo: 3, LastName: "LEE"}}).Error)
	var page []string
	check.NoError(t, orm.Model(&Customer{}).Where("cust_no > ?", 1).Order("cust_no").Limit(5).Pluck("last_name", &page).Error)
	check.Slice(t, page, []string{"JONAS", "LEE"})

	check.NoError(t, orm.Transaction(func(outer *gorm.DB) error {
		check.NoError(t, outer.Model(&Order{}).Where("order_no = ?", 11).Update("qty", 7).Error)
		check.ErrorContains(t, outer.Transaction(func(inner *gorm.DB) error {
			check.NoError(t, inner.Delete(&Order{}, "order_no = ?", 10).Error)
			return inner.Delete(&smith).Error
		}), "Error 1451")
		return nil
	}))
	wantRows(t, db, "SELECT order_no, qty FROM orders", "10 | 3", "11 | 7")
	check.NoError(t, orm.Select("Orders").Delete(&smith).Error)
	wantRows(t, db, "SELECT cust_no FROM customers ORDER BY 1", "2", "3")
}

type Album struct {
	Albumcode  int32 `gorm:"primaryKey;autoIncrement:false"`
	Albumtitle string
	Albumcost  int
	Selections []Selection `gorm:"foreignKey:Albumcode"`
}

type Composer struct {
	Composername string `gorm:"primaryKey"`
	Birthplace   string
	Selections   []Selection `gorm:"foreignKey:Composername"`
}

type Selection struct {
	Albumcode     int32
	Selectionname string
	Composername  string
}

// Music is the sample schema of HP's IMAGE/SQL manual.
func TestGORMOnMusic(t *testing.T) {
	db := dbtest.Open(t, t.TempDir(), string(check.Must(os.ReadFile(check.SharedFile(t, "music.schema")))))
	orm := openGORM(t, db)
	nocturnes := []Selection{{2001, "Nocturne 5", "Field"}, {2001, "Nocturne 1", "Field"}}
	check.NoError(t, orm.Create(&Composer{Composername: "Field", Birthplace: "Dublin"}).Error)
	check.NoError(t, orm.Create(&Album{Albumcode: 2001, Albumtitle: "Night Pieces", Albumcost: 1499, Selections: nocturnes}).Error)
	check.ErrorContains(t, orm.Create(&Selection{2001, "Study", "Nobody"}).Error, "Error 1452")

	var field Composer
	check.NoError(t, orm.Preload("Selections").First(&field).Error)
	check.Slice(t, field.Selections, nocturnes)
	var album Album
	check.NoError(t, orm.Joins("JOIN selections USING (albumcode)").Take(&album, "selectionname LIKE ?", "%1").Error)
	check.NoError(t, orm.Model(&album).Update("albumcost", album.Albumcost-500).Error)
	wantRows(t, db, "SELECT albumtitle, albumcost FROM albums", "Night Pieces | 999")

	check.NoError(t, orm.Select("Selections").Delete(&album).Error)
	wantRows(t, db, "SELECT COUNT(*) FROM selections_a UNION ALL SELECT COUNT(*) FROM albums", "0", "0")
}
