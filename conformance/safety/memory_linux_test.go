//go:build !race

package safety

import (
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strconv"
	"syscall"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

// capMemory has the kernel refuse the process more, which ends it. The race detector could not live with that.
func capMemory(bytes uint64) error {
	debug.SetMemoryLimit(int64(bytes / 2))
	return syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: bytes, Max: bytes})
}

func init() {
	roles["exceeder"] = func(args []string) error {
		return errors.Join(capMemory(2<<30), refusesAll(args[0], slices.Concat(excesses, hugeExcesses)))
	}
	roles["loader"] = func(args []string) error {
		return errors.Join(capMemory(512<<20), loadInOneTransaction(args[0], check.Must(strconv.Atoi(args[1]))))
	}
}

func loadInOneTransaction(dir string, megabytes int) error {
	db := check.Must(connect(dir + "?cache=32MB"))
	check.Must(db.Exec("CREATE TABLE t (n INT PRIMARY KEY, filler LONGBLOB)"))
	tx, filler := check.Must(db.Begin()), make([]byte, 1<<20)
	for n := range megabytes {
		check.Must(tx.Exec("INSERT INTO t VALUES (?, ?)", n, filler))
	}
	check.Must(0, tx.Commit())
	var rows int
	if check.Must(0, db.QueryRow("SELECT COUNT(*) FROM t WHERE LENGTH(filler) = ?", len(filler)).Scan(&rows)); rows != megabytes {
		return fmt.Errorf("%d rows of %d are there", rows, megabytes)
	}
	return errors.Join(dbtest.Sound(db), db.Close())
}

func succeeds(t *testing.T, role string, args ...string) {
	if said, err := process(role, args...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %.3000s", err, said)
	}
}

func TestRefusalsFitInTwoGigabytes(t *testing.T) { succeeds(t, "exceeder", newFolder(t)) }

// The full size is past the 4 GB at which a batch of Pebble's panics.
func TestATransactionMayBeLargerThanTheMemory(t *testing.T) {
	megabytes := share(16, 64, 4200)
	succeeds(t, "loader", newFolder(t), strconv.Itoa(megabytes))
	t.Logf("one transaction of %d MB", megabytes)
}
