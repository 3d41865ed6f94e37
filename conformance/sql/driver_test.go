package sql_test

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

func TestOptionsFollowTheLastQuestionMark(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("skipped: no path has a question mark here")
	}
	folder := filepath.Join(t.TempDir(), "why?not")
	dbtest.Open(t, folder+"?", "CREATE TABLE t (a INT)")
	check.Equal(t, check.Must(os.Stat(folder)).IsDir(), true)
}

func TestAWriteBesideItsOwnTransactionTimesOut(t *testing.T) {
	db := dbtest.Open(t, ":memory:?lock_timeout=10ms", "CREATE TABLE t (a INT)")
	tx := check.Must(db.Begin())
	_, err := db.Exec("INSERT INTO t VALUES (1)")
	check.ErrorContains(t, err, "Error 1205")
	check.NoError(t, tx.Commit())
}

func TestATimeOfDayComesBackInTheYearZero(t *testing.T) {
	var got time.Time
	check.NoError(t, dbtest.Open(t, ":memory:").QueryRow("SELECT TIME '10:20:30'").Scan(&got))
	check.Equal(t, got, time.Date(0, 1, 1, 10, 20, 30, 0, time.UTC))
}
