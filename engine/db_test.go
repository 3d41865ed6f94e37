package engine

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

func TestBadOptionsAreRefusedAndCreateNothing(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "shop")
	for _, o := range []Options{{Charset: "ebcdic"}, {CacheBytes: -1}, {CacheBytes: 256}, {LockTimeout: -time.Second}} {
		_, err := Open(dir, o)
		has(t, err, dberr.BadOption)
		_, err = os.Stat(dir)
		check.Equal(t, os.IsNotExist(err), true)
	}
}

func TestACharsetMayBeGivenByName(t *testing.T) {
	for name, want := range map[schema.Charset]schema.Charset{"": schema.UTF8, "utf8": schema.UTF8, "Roman-8": schema.Roman8, "latin1": schema.Latin1} {
		f := open(t, Memory, Options{Charset: name}, hashedShop())
		f.put("customers", "C1", "Müller", 0)
		check.Equal(t, check.Must(f.Base.Schema()).Charset, want)
	}
}
