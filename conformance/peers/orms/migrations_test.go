package orms_test

import (
	"database/sql"
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/golang-migrate/migrate/v4"
	"github.com/golang-migrate/migrate/v4/database/mysql"
	"github.com/golang-migrate/migrate/v4/source/iofs"
	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/lock"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

// migrations loads an IMAGE schema, adds an SQL table, and changes both. The last one fails half way.
func migrations() []struct{ up, down string } {
	return []struct{ up, down string }{
		{shopSchema(), "DROP TABLE orders, customers;"},
		{`
			CREATE TABLE accounts (
				id BIGINT UNSIGNED NOT NULL AUTO_INCREMENT,
				name VARCHAR(20) NOT NULL COMMENT 'shown, not parsed',
				opened TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP,
				PRIMARY KEY (id)
			) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4;
			INSERT INTO accounts (name) VALUES ('cash'), ('bank');
			INSERT INTO customers VALUES (1, 'SMITH', 5);`,
			"DROP TABLE accounts;"},
		{`
			ALTER TABLE accounts CHANGE name title VARCHAR(80) NOT NULL, ADD cust_no INT DEFAULT 1 AFTER id;
			ALTER TABLE accounts ADD CONSTRAINT owner FOREIGN KEY (cust_no) REFERENCES customers (cust_no);
			CREATE UNIQUE INDEX by_title ON accounts (title);
			ALTER TABLE customers ADD email VARCHAR(80);
			CREATE INDEX by_name ON customers (last_name);`, `
			DROP INDEX by_name ON customers;
			ALTER TABLE customers DROP email;
			ALTER TABLE accounts DROP FOREIGN KEY owner;
			ALTER TABLE accounts DROP INDEX by_title, DROP cust_no, CHANGE title name VARCHAR(20) NOT NULL;`},
		{`
			ALTER TABLE accounts DROP opened;
			INSERT INTO accounts (title) VALUES ('cash');`, ""},
	}
}

func wantThirdVersion(t *testing.T, db *sql.DB) {
	t.Helper()
	wantColumns(t, db, "accounts", "id", "cust_no", "title", "opened")
	wantRows(t, db, "SELECT title, last_name, email FROM accounts JOIN customers USING (cust_no) ORDER BY id", "cash | SMITH | NULL", "bank | SMITH | NULL")
}

func wantSecondVersion(t *testing.T, db *sql.DB) {
	t.Helper()
	wantRows(t, db, "SELECT name, customers.* FROM accounts, customers ORDER BY id", "cash | 1 | SMITH | 5", "bank | 1 | SMITH | 5")
}

func TestGoose(t *testing.T) {
	ctx, db, files := t.Context(), dbtest.Open(t, t.TempDir()), fstest.MapFS{}
	for i, m := range migrations() {
		if i == 0 {
			m.up = "-- +goose StatementBegin\n" + m.up + "-- +goose StatementEnd"
		}
		files[fmt.Sprintf("%d_step.sql", i+1)] = &fstest.MapFile{Data: fmt.Appendf(nil, "-- +goose Up\n%s\n-- +goose Down\n%s\n", m.up, m.down)}
	}
	provider, err := goose.NewProvider(goose.DialectMySQL, db, files)
	check.NoError(t, err)
	check.Equal(t, len(check.Must(provider.UpTo(ctx, 3))), 3)

	provider = check.Must(goose.NewProvider(goose.DialectMySQL, db, files, goose.WithLocker(check.Must(lock.NewMySQLTableLocker()))))
	check.Equal(t, len(check.Must(provider.UpTo(ctx, 3))), 0)
	_, err = provider.Up(ctx)
	check.Equal(t, isDuplicate(err), true)
	check.Equal(t, check.Must(provider.Status(ctx))[3].State, goose.StatePending)
	wantThirdVersion(t, db)

	check.Must(provider.Down(ctx))
	wantSecondVersion(t, db)
	check.Must(provider.DownTo(ctx, 0))
	wantRows(t, db, "SHOW TABLES", "goose_db_version", "goose_lock")
}

func TestGolangMigrate(t *testing.T) {
	db, files := dbtest.Open(t, t.TempDir()), fstest.MapFS{}
	for i, m := range migrations() {
		if i == 3 {
			m.up = "BEGIN;" + m.up + "COMMIT;"
		}
		files[fmt.Sprintf("%d_step.up.sql", i+1)] = &fstest.MapFile{Data: []byte(m.up)}
		files[fmt.Sprintf("%d_step.down.sql", i+1)] = &fstest.MapFile{Data: []byte(m.down)}
	}
	source := check.Must(iofs.New(files, "."))
	target, err := mysql.WithInstance(db, &mysql.Config{})
	check.NoError(t, err)
	m, err := migrate.NewWithInstance("iofs", source, "dbfind", target)
	check.NoError(t, err)
	defer func() { check.NoError(t, target.Close()) }()

	check.NoError(t, m.Migrate(3))
	check.Equal(t, m.Migrate(3), migrate.ErrNoChange)
	check.ErrorContains(t, m.Up(), "Error 1062 (23000): line 3,")
	wantRows(t, db, "SELECT version, dirty FROM schema_migrations", "4 | 1")
	check.NoError(t, m.Force(3))
	wantThirdVersion(t, db)

	check.NoError(t, m.Steps(-1))
	wantSecondVersion(t, db)
	check.NoError(t, m.Down())
	wantRows(t, db, "SHOW TABLES", "schema_migrations")
	check.NoError(t, m.Migrate(3))
	check.NoError(t, m.Drop())
	wantRows(t, db, "SHOW TABLES")
}
