package main

import (
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	_ "github.com/mattn/go-sqlite3"
	_ "modernc.org/sqlite"

	_ "github.com/dbfind/dbfind/driver"
)

// contestant is one driver with one schema.
type contestant struct {
	name, driver string
	file         string // the rest of the DSN, in a folder of the contestant's own
	schema       []string
	ours         bool

	folder string
	db     *sql.DB
}

// SQLite gets dbfind's default of 256 MB for its cache, as each connection's own.
func allContestants() []*contestant {
	return []*contestant{
		{name: "dbfind SQL", driver: "dbfind", file: "db", schema: []string{sqlSchema}, ours: true},
		{name: "dbfind IMAGE", driver: "dbfind", file: "db", schema: []string{imageSchema, imageKey}, ours: true},
		{name: "mattn", driver: "sqlite3", schema: []string{sqlSchema}, file: "db?_journal_mode=WAL&_synchronous=FULL&_cache_size=-262144" +
			"&_case_sensitive_like=1&_busy_timeout=60000&_txlock=immediate&_mutex=no&_stmt_cache_size=64"},
		{name: "modernc", driver: "sqlite", schema: []string{sqlSchema}, file: "db?_pragma=busy_timeout(60000)&_pragma=journal_mode(WAL)" +
			"&_pragma=synchronous(FULL)&_pragma=cache_size(-262144)&_pragma=case_sensitive_like(1)&_txlock=immediate"},
	}
}

func (c *contestant) open(parent string) (err error) {
	c.folder = filepath.Join(parent, c.name)
	if err := os.MkdirAll(c.folder, 0o700); err != nil {
		return err
	}
	if c.db, err = sql.Open(c.driver, c.folder+"/"+c.file); err == nil {
		c.db.SetMaxIdleConns(manyWriters)
	}
	return err
}

const rowsPerTransaction = 10_000

// load returns the time that the sales took, without that of making them up.
func (c *contestant) load(d data) (time.Duration, error) {
	for _, statements := range c.schema {
		if _, err := c.db.Exec(statements); err != nil {
			return 0, err
		}
	}
	if _, err := c.insertAll(insertCustomer, d.customers(), d.customer); err != nil {
		return 0, err
	}
	took, err := c.insertAll(insertSale, d.sales, d.sale)
	if err == nil && !c.ours {
		_, err = c.db.Exec("ANALYZE; PRAGMA wal_checkpoint(TRUNCATE)")
	}
	return took, err
}

func (c *contestant) insertAll(statement string, count int, row func(int) []any) (took time.Duration, err error) {
	rows := make([][]any, 0, rowsPerTransaction)
	for n := 0; n < count && err == nil; {
		for rows = rows[:0]; n < count && len(rows) < rowsPerTransaction; n++ {
			rows = append(rows, row(n))
		}
		start := time.Now()
		err = c.transact(func(tx *sql.Tx) error {
			insert, err := tx.Prepare(statement)
			for i := 0; i < len(rows) && err == nil; i++ {
				_, err = insert.Exec(rows[i]...)
			}
			return err
		})
		took += time.Since(start)
	}
	return took, err
}

func (c *contestant) transact(work func(*sql.Tx) error) error {
	tx, err := c.db.Begin()
	if err != nil {
		return err
	}
	if err := work(tx); err != nil {
		return cmp.Or(err, tx.Rollback())
	}
	return tx.Commit()
}

// warm reads the files, for a system that drops idle pages from its cache while other drivers have their turn.
// That gives up the files' locks, which no other process wants.
func (c *contestant) warm() error {
	return filepath.WalkDir(c.folder, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		file, err := os.Open(path)
		if errors.Is(err, fs.ErrNotExist) { // a compaction has removed it
			return nil
		} else if err != nil {
			return err
		}
		_, err = io.Copy(io.Discard, file)
		return cmp.Or(err, file.Close())
	})
}

// close returns the bytes of the closed database.
func (c *contestant) close() (bytes int64, err error) {
	if err := c.db.Close(); err != nil {
		return 0, err
	}
	err = filepath.Walk(c.folder, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			bytes += info.Size()
		}
		return err
	})
	return bytes, err
}

func (c *contestant) blame(err error) error {
	if err != nil {
		err = fmt.Errorf("%s: %w", c.name, err)
	}
	return err
}
