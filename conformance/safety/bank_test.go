package safety

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/dberr"
)

const accounts, deposit = 12, 100

// bank has accounts in pairs. One may be overdrawn as long as its pair is not, which a write skew would break.
type bank struct {
	db      *sql.DB
	backups string
	lastID  atomic.Int64

	mu      sync.Mutex
	history history
}

func (b *bank) record(id int, d deed) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.history[id] = d
}

// transfer begins with the writer's turn, or else with a snapshot that may go stale. One in five is rolled back.
func (b *bank) transfer(ctx context.Context, r *rand.Rand) (err error) {
	conn, err := b.db.Conn(ctx)
	if err != nil {
		return err
	}
	exec := func(text string, args ...any) {
		if err == nil {
			_, err = conn.ExecContext(ctx, text, args...)
		}
	}
	defer func() {
		if dberr.Has(err, dberr.Deadlock) {
			err = nil
		}
		_, ended := conn.ExecContext(ctx, "ROLLBACK; SET autocommit = 1")
		err = errors.Join(err, ended, conn.Close())
	}()
	exec([]string{"BEGIN", "BEGIN", "SET autocommit = 0"}[r.IntN(3)])
	id, from, amount := int(b.lastID.Add(1)), r.IntN(accounts), r.IntN(2*deposit)
	seen := []sight{{key: from}, {key: (from&^1 + 2 + r.IntN(accounts-2)) % accounts}, {key: from ^ 1}}
	var balances [3]int
	for i := 0; i < len(seen) && err == nil; i++ {
		err = conn.QueryRowContext(ctx, "SELECT balance, writer FROM account WHERE id = ?", seen[i].key).Scan(&balances[i], &seen[i].writer)
	}
	amount = min(amount, balances[0]+balances[2])
	exec("UPDATE account SET balance = ?, writer = ? WHERE id = ?", balances[0]-amount, id, seen[0].key)
	exec("UPDATE account SET balance = ?, writer = ? WHERE id = ?", balances[1]+amount, id, seen[1].key)
	if r.IntN(5) == 0 {
		return err
	}
	if exec("COMMIT"); err == nil {
		b.record(id, deed{seen, seen[:2]})
	}
	return err
}

// audit reads each account by a statement of its own, and all of them by an index.
func audit(ctx context.Context, db *sql.DB) (seen []sight, err error) {
	tx, err := db.BeginTx(ctx, &sql.TxOptions{ReadOnly: true})
	if err != nil {
		return nil, err
	}
	defer func() { err = cmp.Or(err, tx.Commit()) }()
	var balances [accounts]int
	seen, sum, indexed := make([]sight, accounts), 0, 0
	for id := range accounts {
		if err := tx.QueryRow("SELECT id, balance, writer FROM account WHERE id = ?", id).Scan(&seen[id].key, &balances[id], &seen[id].writer); err != nil {
			return nil, err
		}
		if sum += balances[id]; id%2 == 1 && balances[id]+balances[id-1] < 0 {
			return nil, fmt.Errorf("a pair is overdrawn: %v", balances)
		}
	}
	err = tx.QueryRow("SELECT SUM(balance) FROM account WHERE balance > -1000000").Scan(&indexed)
	if err == nil && (sum != accounts*deposit || indexed != sum) {
		err = fmt.Errorf("the bank holds %d, and by its index %d", sum, indexed)
	}
	return seen, err
}

func (b *bank) report(ctx context.Context, _ *rand.Rand) error {
	seen, err := audit(ctx, b.db)
	b.record(int(b.lastID.Add(1)), deed{read: seen})
	return err
}

// redefine also spills what the others must never see.
func (b *bank) redefine(ctx context.Context, r *rand.Rand) error {
	_, err := b.db.ExecContext(ctx, fmt.Sprintf([]string{
		"CREATE INDEX i%d ON account (writer, balance DESC); DROP INDEX i%[1]d ON account",
		"ALTER TABLE account ADD c%d INT DEFAULT 1; ALTER TABLE account DROP c%[1]d",
		"BEGIN; UPDATE account SET balance = 0, writer = -%d, filler = REPEAT('x', 15000); DROP TABLE account; ROLLBACK",
	}[r.IntN(3)], b.lastID.Add(1)))
	return err
}

func (b *bank) backUp(ctx context.Context, r *rand.Rand) error {
	if r.IntN(4) > 0 {
		return dbtest.Sound(b.db)
	}
	id := int(b.lastID.Add(1))
	dir := filepath.Join(b.backups, fmt.Sprint(id))
	if _, err := b.db.ExecContext(ctx, "BACKUP TO ?", dir); err != nil {
		return err
	}
	copied, err := connect(dir + smallCache + "&readonly=true")
	if err != nil {
		return err
	}
	seen, err := audit(ctx, copied)
	b.record(id, deed{read: seen})
	return errors.Join(err, dbtest.Sound(copied), copied.Close())
}

func TestSixtyFourGoroutinesLeaveASerializableHistory(t *testing.T) {
	b := &bank{backups: t.TempDir(), history: history{}}
	b.db = dbtest.Open(t, newFolder(t)+smallCache+"&lock_timeout=10m", "CREATE TABLE account (id INT PRIMARY KEY, balance INT, writer INT, filler TEXT, KEY (balance))")
	b.db.SetMaxIdleConns(64)
	for id := range accounts {
		dbtest.Exec(t, b.db, "INSERT INTO account VALUES (?, ?, 0, '')", id, deposit)
	}
	var group sync.WaitGroup
	start := func(goroutines int, work func(context.Context, *rand.Rand) error) {
		for range goroutines {
			r := random(uint64(b.lastID.Add(1)))
			group.Go(func() {
				for range share(6, 15, 150) {
					if err := work(t.Context(), r); err != nil {
						t.Error(err)
						return
					}
				}
			})
		}
	}
	start(43, b.transfer)
	start(16, b.report)
	start(4, b.redefine)
	start(1, b.backUp)
	group.Wait()
	check.NoError(t, errors.Join(b.report(t.Context(), nil), b.history.serializable()))
	t.Logf("%d committed transactions", len(b.history))
}
