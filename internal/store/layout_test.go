package store

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2"

	"github.com/dbfind/dbfind/internal/check"
)

// BenchmarkLayout sets pages and block counts beside the plain layout, which
// has one Pebble key for each record and counts entries one by one.
func BenchmarkLayout(b *testing.B) {
	const rows, plainSpace = 1_000_000, Space(3)
	s := check.Must(Open(b.TempDir(), Options{CacheBytes: 512 << 20}))
	entry := func(n uint64) string { return fmt.Sprintf("%08d", n) }
	for first := uint64(1); first <= rows; first += 10_000 {
		tx, plain := write(s), s.db.NewBatch()
		for n := first; n < first+10_000; n++ {
			record := strings.Repeat(entry(n), 8)
			tx.SetRecord(recordSpace, n, record)
			tx.AddEntry(entrySpace, entry(n))
			check.NoError(b, plain.Set(plainSpace.numberKey(overflowTag, n), []byte(record), nil))
		}
		check.NoError(b, errors.Join(plain.Commit(pebble.NoSync), tx.Commit(false)))
	}
	check.NoError(b, s.db.Compact(context.Background(), []byte{0}, []byte{0xFF}, true))
	v := check.Must(s.Read())
	plain := check.Must(v.iterator(plainSpace.key(0, ""), plainSpace.key(0xFF, "")))
	tenth := Range{entry(300_001), entry(400_001)}

	run := func(name string, want int, work func() int) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if got := work(); got != want {
					b.Fatalf("got %d, want %d", got, want)
				}
			}
		})
	}
	run("scan/plain", rows, func() (n int) {
		for plain.First(); plain.Valid(); plain.Next() {
			n += len(plain.Value()) / 64
		}
		return n
	})
	run("scan/paged", rows, func() (n int) {
		for at, record, _ := v.Adjacent(recordSpace, 0, Forward); at != 0; at, record, _ = v.Adjacent(recordSpace, at, Forward) {
			n += len(record) / 64
		}
		return n
	})
	run("fetch/plain", '0', func() int {
		plain.SeekGE(plainSpace.numberKey(overflowTag, 1+rand.Uint64N(rows)))
		return int(plain.Value()[0])
	})
	run("fetch/paged", '0', func() int { return int(check.Must(v.Record(recordSpace, 1+rand.Uint64N(rows)))[0]) })
	run("count/plain", rows/10, func() (n int) {
		it := check.Must(v.Entries(entrySpace, tenth, Forward))
		for it.Next() != nil {
			n++
		}
		check.NoError(b, it.Close())
		return n
	})
	run("count/blocks", rows/10, func() int { return int(check.Must(v.Count(entrySpace, tenth))) })
	check.NoError(b, errors.Join(v.recycle(plain), v.Close(), s.Close()))
}
