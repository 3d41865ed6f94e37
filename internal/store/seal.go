package store

import (
	"math"
	"slices"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/dbfind/dbfind/internal/dberr"
)

// sealFile has the stamps of Pebble's bookkeeping while the database is closed.
// Pebble takes damage of its manifest for a write that a crash tore, and would
// open an earlier state without a word, and delete the tables of the later one.
const sealFile = "CLOSED"

// seal ends a clean Close, after which the logs hold nothing that the tables lack.
func seal(files vfs.FS, dir string) error {
	if err := removeFiles(files, dir, witnessFile); err != nil {
		return err
	}
	names, err := files.List(dir)
	if err != nil {
		return err
	}
	var stamps []stamp
	for _, name := range slices.Sorted(slices.Values(names)) {
		switch path := files.PathJoin(dir, name); {
		case isLog(name):
			err = files.Remove(path)
		case isBookkeeping(name):
			var s stamp
			s, err = stampOf(files, dir, name, math.MaxInt64)
			stamps = append(stamps, s)
		}
		if err != nil {
			return err
		}
	}
	return writeFile(files, dir, sealFile, string(appendStamps(nil, stamps)))
}

// unseal holds the files against what the last run said of them, whether it closed
// or crashed. The witness takes that over, since Pebble may go on from those files.
func unseal(files *guard, dir string, names []string) (err error) {
	var stamps []stamp
	switch {
	case slices.Contains(names, sealFile):
		stamps, err = verifySeal(files, dir)
	case slices.Contains(names, witnessFile):
		stamps, err = verifyWitness(files, dir)
	default:
		return nil
	}
	if err == nil {
		err = removeFiles(files, dir, sealFile, witnessFile)
	}
	for _, s := range stamps {
		if err == nil && (isManifest(s.name) || isLog(s.name)) {
			files.attest(dir, s)
		}
	}
	return err
}

func verifySeal(files vfs.FS, dir string) ([]stamp, error) {
	path := files.PathJoin(dir, sealFile)
	text, err := readFile(files, path)
	if err != nil {
		return nil, err
	}
	stamps, isWhole := parseStamps(text)
	if !isWhole {
		return nil, dberr.New(dberr.Storage, "%s is damaged; it holds only checksums of other files, so delete it, and run dbfind check", path)
	}
	for _, s := range stamps {
		if err := s.verify(files, dir); err != nil {
			return nil, err
		}
	}
	return stamps, nil
}
