package transfer

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/shell"
	"github.com/dbfind/dbfind/internal/textfile"
	"github.com/dbfind/dbfind/schema"
)

// exportName is how dbexport names a file: the database, and the number of the set in its schema.
var exportName = regexp.MustCompile(`(?i)^(.+)\.(\d+)\.exp(?:\.gz)?$`)

// NamesItsSets reports whether a path is a folder or one of dbexport's files, as ImportExports takes.
func NamesItsSets(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() || exportName.MatchString(filepath.Base(path))
}

// ImportExports loads one of dbexport's files, or all in a folder with the masters first. It loads all rows or none.
func ImportExports(ctx context.Context, s *session.Session, path string, o Options) error {
	paths, isFolder := []string{path}, !exportName.MatchString(filepath.Base(path))
	if isFolder {
		files, err := os.ReadDir(path)
		if err != nil {
			return err
		}
		paths = nil
		for _, file := range files {
			if formatNamed(file.Name()) == Eloquence {
				paths = append(paths, filepath.Join(path, file.Name()))
			}
		}
	}
	var jobs []*job
	defer func() {
		for _, j := range jobs {
			j.in.Close()
		}
	}()
	err := dbfolder.Snapshot(s, func(tx *core.Tx) error {
		for _, path := range paths {
			set, err := setOfExport(tx.Catalog(), filepath.Base(path), jobs)
			if err != nil {
				return fmt.Errorf("%s: %w", path, err)
			}
			j := &job{Options: o, table: set.Table, set: set}
			if j.in, err = Open(path, nil); err != nil {
				return err
			}
			if jobs = append(jobs, j); isFolder && o.Rejects != "" {
				j.Rejects = filepath.Join(o.Rejects, filepath.Base(path))
			}
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case len(jobs) == 0:
		return fmt.Errorf("%s holds no file of dbexport, such as ORDERS.01.exp; to import another file, name a set and that file", path)
	case isFolder && o.Rejects != "":
		if err := os.MkdirAll(o.Rejects, 0o777); err != nil {
			return err
		}
	}
	slices.SortStableFunc(jobs, func(a, b *job) int { return cmp.Compare(len(a.set.Paths), len(b.set.Paths)) })
	return importAll(ctx, s, jobs...)
}

func imageSets(c *core.Catalog) []*core.Set {
	return slices.DeleteFunc(slices.Clone(c.Sets), func(set *core.Set) bool { return set.FromSQL })
}

func setOfExport(c *core.Catalog, name string, earlier []*job) (*core.Set, error) {
	const remedy = "import it alone, with the name of its set"
	m, sets := exportName.FindStringSubmatch(name), imageSets(c)
	if m == nil {
		return nil, errors.New("its name has no number of a set, as ORDERS.01.exp has; " + remedy)
	}
	switch number, _ := strconv.Atoi(m[2]); { // too many digits give a number that is too large
	case len(sets) == 0:
		return nil, errors.New("the database has no IMAGE schema; run dbfind create with it first")
	case !strings.EqualFold(m[1], fileName(c.Name)):
		return nil, fmt.Errorf("it is named after the database %s, and this one is %s; %s", m[1], c.Name, remedy)
	case number < 1 || number > len(sets) || sets[number-1].Kind == schema.Automatic:
		return nil, fmt.Errorf("the schema has no manual master or detail with the number %s; check that it is the one that the export came from", m[2])
	case slices.ContainsFunc(earlier, func(j *job) bool { return j.set == sets[number-1] }):
		return nil, fmt.Errorf("another file is for %s too; remove one", sets[number-1].Name)
	default:
		return sets[number-1], nil
	}
}

// ImportScript runs an SQL script, such as a dump, as one transaction.
func ImportScript(ctx context.Context, s *session.Session, in *Input, o Options) error {
	if named := cmp.Or(o.Format, formatNamed(in.Name), SQL); named != SQL {
		return fmt.Errorf("%s is no SQL script, so it needs a set: dbfind import DB SET FILE", in.Name)
	}
	encoding, err := textfile.Choose(in.reader(), cmp.Or(o.Encoding, "utf8"))
	if err = cmp.Or(o.check(SQL), err); err != nil {
		return err
	}
	sh := shell.Shell{Session: s, Out: io.Discard, Notes: io.Discard}
	text := bufio.NewReaderSize(watched{in.reader(), "importing " + in.Name, o.Progress}, chunkSize)
	if err := s.Atomically(ctx, func() error { return sh.Script(ctx, encoding.Reader(text)) }); err != nil {
		return fmt.Errorf("%s: %w\nNothing was imported", in.Name, err)
	}
	o.note("Imported %s", render.Count(sh.Changed, "row"))
	return nil
}

// watched reports how much of a file has been read.
type watched struct {
	file     *io.SectionReader
	name     string
	progress func(name string, done, total int64)
}

func (w watched) Read(p []byte) (int, error) {
	if done, total := progressOf(w.file); w.progress != nil {
		w.progress(w.name, done, total)
	}
	return w.file.Read(p)
}
