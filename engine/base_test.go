package engine

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/dberr"
)

func TestSavepointsNest(t *testing.T) {
	f := open(t, Memory, Options{}, shopSchema)
	has(t, f.Savepoint("a"), dberr.TransactionState)
	check.NoError(t, f.Begin(ctx, false))
	for _, name := range []string{"a", "b", "c"} {
		f.put("customers", name, "", 0)
		check.NoError(t, f.Savepoint(name))
	}
	is(t, f.tryPut("customers", "a", "", 0), dberr.Duplicate)
	check.NoError(t, f.RollbackTo("B"))
	has(t, f.RollbackTo("c"), dberr.DoesNotExist)
	f.holds("customers", 0, "'a'", "'b'")
	f.connect("").holds("customers", 0)
	check.NoError(t, f.Release("b"))
	check.NoError(t, f.RollbackTo("a"))
	check.NoError(t, f.Commit())
	f.connect("").holds("customers", 0, "'a'")
}

func TestOneWriterAtATime(t *testing.T) {
	f := open(t, Memory, Options{LockTimeout: time.Millisecond}, shopSchema)
	other := f.connect("")
	check.NoError(t, f.Begin(ctx, false))
	has(t, other.tryPut("customers", "a", "", 0), dberr.LockTimeout)
	check.NoError(t, other.Begin(ctx, true))
	f.put("customers", "b", "", 0)
	check.NoError(t, f.Commit())
	other.holds("customers", 0)
	has(t, other.tryPut("customers", "a", "", 0), dberr.ReadOnly)
}

func TestPasswordsSelectAClass(t *testing.T) {
	f := shop(t)
	for password, want := range map[string]Class{"": Creator, ";": Creator, "clerk": 5, "clerk;  ": 5, "Boss": 9} {
		check.Equal(t, f.connect(password).Base.Class(), want)
	}
	_, err := f.db.Connect("boss")
	has(t, err, dberr.AccessDenied)
}

func TestOneFolderUnderTwoSpellings(t *testing.T) {
	dir, link := filepath.Join(t.TempDir(), "shop"), filepath.Join(t.TempDir(), "link")
	first := open(t, dir, Options{}, shopSchema)
	if err := os.Symlink(dir, link); err != nil {
		link = dir + "/../shop/."
	}
	second := open(t, link, Options{ReadOnly: true}, "")
	first.put("customers", "a", "", 0)
	check.NoError(t, first.db.Close())
	second.holds("customers", 0, "'a'")
	has(t, second.tryPut("customers", "b", "", 0), dberr.ReadOnly)
	check.NoError(t, second.db.Close())

	again := open(t, dir, Options{MustExist: true}, "")
	again.finds("customers", "cust#", 21, "a@", 1)
	check.Equal(t, again.connect("clerk").Base.Class(), 5)
	_, err := Open(dir+"-absent", Options{MustExist: true})
	has(t, err, dberr.UnknownDatabase)
}
