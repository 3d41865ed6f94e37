package orms_test

import (
	"errors"
	"testing"
	"time"

	"github.com/go-sql-driver/mysql"
	"github.com/jmoiron/sqlx"

	"github.com/dbfind/dbfind/internal/check"
)

func isDuplicate(err error) bool {
	e, ok := errors.AsType[*mysql.MySQLError](err)
	return ok && e.Number == 1062
}

type sqlxCustomer struct {
	No      int32  `db:"cust_no"`
	Name    string `db:"last_name"`
	Balance int64
}

const shopTables = `
	CREATE TABLE IF NOT EXISTS customers (cust_no INT PRIMARY KEY, last_name VARCHAR(20) NOT NULL, balance BIGINT NOT NULL);
	CREATE TABLE IF NOT EXISTS orders (order_no INT, cust_no INT REFERENCES customers, article VARCHAR(16), qty SMALLINT)`

// The same program runs on SQL tables and on IMAGE sets.
func TestSQLX(t *testing.T) {
	for name, definition := range map[string]string{"tables": shopTables, "sets": shopSchema()} {
		t.Run(name, func(t *testing.T) {
			dsn := t.TempDir()
			db, err := sqlx.Connect("dbfind", dsn)
			check.NoError(t, err)
			defer func() { check.NoError(t, db.Close()) }()

			db.MustExec(definition)
			sqlxWrites(t, db)
			before := definitions(t, db.DB)
			db.MustExec(definition)
			check.Slice(t, definitions(t, db.DB), before)
			sqlxReads(t, db)
			sqlxNestsTransactions(t, db)

			db.MustExec("ALTER TABLE customers ADD seen DATETIME(6)")
			var seen *time.Time
			now := time.Now().Truncate(time.Microsecond)
			db.MustExec("UPDATE customers SET seen = ?", now)
			check.NoError(t, db.Get(&seen, "SELECT MAX(seen) FROM customers"))
			check.Equal(t, *seen, now.UTC())
		})
	}
}

func sqlxWrites(t *testing.T, db *sqlx.DB) {
	const insert = "INSERT INTO customers (cust_no, last_name, balance) VALUES (:cust_no, :last_name, :balance)"
	check.Must(db.NamedExec(insert, []sqlxCustomer{{1, "SMITH", -250}, {2, "JONES", 0}, {3, "O'HARA", 9}}))
	_, err := db.NamedExec(insert, sqlxCustomer{No: 2})
	check.Equal(t, isDuplicate(err), true)
	check.Must(db.NamedExec(insert+" ON DUPLICATE KEY UPDATE balance = balance + VALUES(balance)", []sqlxCustomer{{3, "", 1}, {4, "LEE", 10}}))
	db.MustExec("INSERT INTO orders VALUES (10, 1, 'NAIL', 3), (11, 3, 'GLUE', 1)")
}

func sqlxReads(t *testing.T, db *sqlx.DB) {
	var found []sqlxCustomer
	query, args, err := sqlx.In("SELECT * FROM customers WHERE cust_no IN (?) ORDER BY cust_no", []int{3, 1})
	check.NoError(t, err)
	check.NoError(t, db.Select(&found, db.Rebind(query), args...))
	check.Slice(t, found, []sqlxCustomer{{1, "SMITH", -250}, {3, "O'HARA", 10}})

	next := check.Must(db.PrepareNamed("SELECT * FROM customers WHERE (balance, cust_no) > (:balance, :cust_no) ORDER BY balance, cust_no LIMIT 2"))
	check.NoError(t, next.Select(&found, found[1]))
	check.Slice(t, found, []sqlxCustomer{{4, "LEE", 10}})
	check.NoError(t, next.Close())

	var order struct {
		Article  string
		Customer sqlxCustomer
	}
	check.NoError(t, db.Get(&order, `SELECT o.article, c.last_name AS "customer.last_name" FROM orders o JOIN customers c USING (cust_no) WHERE order_no = ?`, 11))
	check.Equal(t, order.Article+" "+order.Customer.Name, "GLUE O'HARA")
}

func sqlxNestsTransactions(t *testing.T, db *sqlx.DB) {
	tx := db.MustBegin()
	tx.MustExec("DELETE FROM orders WHERE cust_no = ?", 1)
	tx.MustExec("SAVEPOINT nested")
	tx.MustExec("UPDATE orders SET qty = 0")
	tx.MustExec("ROLLBACK TO SAVEPOINT nested")
	check.NoError(t, tx.Commit())
	wantRows(t, db, "SELECT order_no, qty FROM orders", "11 | 1")
}
