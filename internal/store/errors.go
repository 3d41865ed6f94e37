package store

import (
	"errors"
	"io/fs"
	"regexp"

	"github.com/cockroachdb/pebble/v2"

	"github.com/dbfind/dbfind/internal/dberr"
)

func storageError(err error) error {
	if _, ours := errors.AsType[*dberr.Error](err); ours || err == nil {
		return err
	}
	if damage := pebble.ExtractDataCorruptionInfo(err); damage != nil {
		return damaged(damage.Path, damage.Details)
	}
	return dberr.New(dberr.Storage, "storage failed: %w", err)
}

func damaged(path string, cause error) error {
	return dberr.New(dberr.Storage, "%s is damaged (%w); restore the database from a backup", path, cause)
}

func missing(path string) error {
	return dberr.New(dberr.Storage, "%s is missing; put it back, or restore the database from a backup", path)
}

var unknownTable = regexp.MustCompile(`file (\d+) \(type \w+\) unknown to the objstorage provider`)

// blame names the file in an error of Pebble's Open, which mostly does not.
func (g *guard) blame(dir string, err error) error {
	_, hasPath := errors.AsType[*fs.PathError](err)
	switch table, last := unknownTable.FindStringSubmatch(err.Error()), g.lastRead.Load(); {
	case table != nil:
		return missing(g.PathJoin(dir, table[1]+tableSuffix))
	case errors.Is(err, pebble.ErrDBDoesNotExist):
		return missing(g.PathJoin(dir, "marker.manifest.*"))
	case errors.Is(err, pebble.ErrDBNotPristine):
		return missing(g.PathJoin(dir, "marker.format-version.*"))
	case hasPath || last == nil:
		return err
	default:
		return dberr.New(dberr.CannotOpen, "cannot open %s: %w; the last file read was %s; if a file is damaged, restore the database from a backup", dir, err, *last)
	}
}
