package safety

import (
	"database/sql"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

var (
	full     = flag.Bool("full", false, "run all of each test, which takes minutes")
	baseSeed = flag.Uint64("seed", 1, "the first seed of the workloads")
)

// share returns how much of something a test does.
func share(short, usual, all int) int {
	switch {
	case *full:
		return all
	case testing.Short():
		return short
	default:
		return usual
	}
}

func random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(*baseSeed, seed)) }

// smallCache makes a little data spill, and be swept, flushed and compacted.
const smallCache = "?cache=1MB"

// connect opens a database for the caller to close.
func connect(dsn string) (*sql.DB, error) {
	db := check.Must(sql.Open("dbfind", dsn))
	if err := db.Ping(); err != nil {
		_ = db.Close() // nothing was opened
		return nil, err
	}
	return db, nil
}

const roleVariable = "DBFIND_SAFETY_ROLE"

// roles are what the test binary does as another process.
var roles = map[string]func(args []string) error{}

func process(role string, args ...string) *exec.Cmd {
	cmd := exec.Command(check.Must(os.Executable()), append([]string{fmt.Sprint("-seed=", *baseSeed)}, args...)...)
	cmd.Env = append(os.Environ(), roleVariable+"="+role, "GORACE=atexit_sleep_ms=0")
	return cmd
}

func TestMain(m *testing.M) {
	role := roles[os.Getenv(roleVariable)]
	if role == nil {
		os.Exit(m.Run())
	}
	flag.Parse()
	if err := role(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
