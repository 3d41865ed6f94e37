package transfer

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/shell"
	"github.com/dbfind/dbfind/internal/suggest"
	"github.com/dbfind/dbfind/internal/textfile"
	"github.com/dbfind/dbfind/internal/xlsx"
	"github.com/dbfind/dbfind/schema"
)

// job is the import of one file into one set.
type job struct {
	Options
	ctx     context.Context
	session *session.Session
	in      *Input
	table   string

	format    Format
	catalog   *core.Catalog
	set       *core.Set // nil until it is created
	encoding  textfile.Encoding
	delimiter byte
	workbook  *xlsx.Workbook

	simpleNames map[string]int
	evidence    map[int]*evidence // by the column of the file; nil until it is needed
	summary     []string          // is told once the rows are committed
}

// Import loads a file into a set, which it creates if it is absent. It loads all rows or none.
func Import(ctx context.Context, s *session.Session, set string, in *Input, o Options) error {
	return importAll(ctx, s, &job{Options: o, in: in, table: set})
}

func importAll(ctx context.Context, s *session.Session, jobs ...*job) error {
	err := s.Atomically(ctx, func() error {
		for _, j := range jobs {
			j.ctx, j.session = ctx, s
			if err := j.run(); err != nil {
				return fmt.Errorf("%s: %w", j.in.Name, err)
			}
		}
		return nil
	})
	for i := 0; i < len(jobs) && err == nil; i++ {
		jobs[i].Note(strings.Join(jobs[i].summary, "\n"))
	}
	return err
}

func (j *job) run() (err error) {
	if j.format, err = j.in.format(j.Format); err != nil {
		return err
	}
	for _, step := range []func() error{j.checkOptions, j.findSet, j.chooseEncoding, j.createIfAbsent} {
		if err := step(); err != nil {
			return err
		}
	}
	from, err := j.open()
	if err != nil {
		return err
	}
	bad := &rejects{job: j, path: j.Rejects, preamble: from.preamble()}
	var loaded int64
	err = j.session.Caller().Write(j.ctx, func(tx *core.Tx) error {
		r, err := newRules(j.ctx, j.session, tx, j.set)
		if err == nil {
			loaded, err = j.load(tx, from, r, bad)
		}
		return err
	})
	if err == nil {
		err = j.summarize(from, loaded, bad)
	}
	return bad.finish(err)
}

func (j *job) checkOptions() error {
	own, _ := j.in.file.Stat() // SameFile is false for what is not there
	if other, _ := os.Stat(j.Rejects); os.SameFile(own, other) {
		return errors.New("--rejects would replace this very file; name another")
	}
	switch {
	case j.format == SQL:
		return errors.New("a script names its own tables; leave the set out")
	case j.format == Workbook && formatNamed(j.Rejects) == Workbook:
		return errors.New("the rejects of a workbook are written as CSV; give --rejects a name that ends in .csv")
	default:
		return j.check(j.format)
	}
}

func (j *job) findSet() error {
	return dbfolder.Snapshot(j.session, func(tx *core.Tx) error {
		j.catalog = tx.Catalog()
		if j.set = j.catalog.Set(j.table); j.set != nil && j.set.Kind == schema.Automatic {
			return fmt.Errorf("%s is an automatic master, which fills itself; import its details", j.set.Name)
		}
		return nil
	})
}

func (j *job) chooseEncoding() (err error) {
	if j.format == Workbook || j.format == Eloquence || j.format == Fixed {
		j.encoding.Name = "UTF-8"
		return nil
	}
	j.encoding, err = textfile.Choose(j.in.reader(), j.Encoding)
	if j.encoding.Assumed && j.catalog.Schema.Charset == schema.Roman8 {
		return errors.New("it is not UTF-8, and may be in the database's character set; pass --encoding roman8 or --encoding windows-1252")
	}
	return err
}

func (j *job) createIfAbsent() error {
	if j.set != nil {
		return nil
	}
	hint := suggest.Hint(j.table, tableNames(j.catalog))
	if j.format == Eloquence || j.format == Fixed {
		return fmt.Errorf("there is no set %s, and the file does not describe one; run dbfind create with the schema first%s", j.table, hint)
	}
	statement, err := j.inferTable()
	if err != nil {
		return err
	}
	if err := (&shell.Shell{Session: j.session}).Script(j.ctx, strings.NewReader(statement)); err != nil {
		return err
	}
	j.summary = append(j.summary, fmt.Sprintf("Created %s, as there was no such set%s\n%s;", j.table, hint, statement))
	return j.findSet()
}

func tableNames(c *core.Catalog) (names []string) {
	for _, set := range c.Sets {
		names = append(names, set.Table)
	}
	return names
}

// open starts to read the file from its beginning.
func (j *job) open() (source, error) {
	switch j.format {
	case CSV, TSV:
		return j.openCSV()
	case JSON, JSONLines:
		return j.openJSON()
	case Workbook:
		return j.openSheet()
	}
	it, err := itemsOf(j.set, j.catalog, j.format, j.Encoding)
	switch {
	case err != nil:
		return nil, err
	case j.format == Fixed:
		return j.openFixed(it)
	default:
		return j.openEloquence(it)
	}
}

func (j *job) report(doing string, from rows) {
	if j.Progress != nil {
		done, total := from.progress()
		j.Progress(doing+" "+j.in.Name, done, total)
	}
}

// summarize tells of all that was decided for the user, so that nothing is left out in silence.
func (j *job) summarize(from source, loaded int64, bad *rejects) error {
	add := func(format string, args ...any) { j.summary = append(j.summary, fmt.Sprintf(format, args...)) }
	b, err := j.bind(from.names())
	if err != nil {
		return err
	}
	if j.encoding.Assumed {
		add("%s is not UTF-8, and was read as %s; --encoding names another", j.in.Name, j.encoding.Name)
	}
	if g, ok := from.(*grid); ok && len(g.above) > 0 {
		add("The header is on line %d; passed over %s above it", g.header.line, render.Count(int64(len(g.above)), "row"))
	}
	if unused := len(j.Ignore) - len(slices.DeleteFunc(slices.Clone(b.targets), func(target int) bool { return target != ignored })); unused > 0 {
		add("--ignore has %s that the file lacks", render.Count(int64(unused), "name"))
	}
	names := columnNames(j.set)
	if names = slices.DeleteFunc(names, func(name string) bool { return b.sources[j.columnNamed(name)] >= 0 }); len(names) > 0 && loaded > 0 {
		add("Not in the file, and given their defaults: %s", strings.Join(names, ", "))
	}
	if add("Imported %s into %s", render.Count(loaded, "row"), j.set.Table); bad.count > 0 {
		add("Set %s aside in %s", render.Count(bad.count, "row"), bad.path)
	}
	return nil
}
