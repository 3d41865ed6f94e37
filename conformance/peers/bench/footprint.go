package main

import (
	"bufio"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// footprint measures the dbfind command as a process of its own: its import beside that of the sqlite3 command, and its memory.
type footprint struct {
	data
	folder string
	report strings.Builder
	err    error

	took time.Duration // by the last command
	peak int64
}

func (f *footprint) path(name string) string { return filepath.Join(f.folder, name) }

func measureFootprint(d data, folder string, besideSQLite bool) (string, error) {
	f := &footprint{data: d, folder: folder}
	dbfind, csv := f.path("dbfind"), f.path("sale.csv")
	f.err = f.writeSales(csv)
	f.run("", "go", "build", "-C", "../..", "-o", dbfind, "./cmd/dbfind")
	f.run("", "go", "build", "-o", f.path("idle"), "./bench/idle")
	f.report.WriteString(tableRow("Process", "Time", "Most resident memory") + "|---|--:|--:|\n")

	ours := f.path("db")
	f.run("", dbfind, "sql", ours, sqlSchema)
	f.measureSmall(dbfind)
	f.run("`dbfind import`", dbfind, "import", ours, "sale", csv)
	if besideSQLite {
		f.importIntoSQLite(dbfind, ours, csv)
	}
	f.run("A full scan", dbfind, "sql", ours, "SELECT COUNT(*) FROM sale WHERE note LIKE '%A%'")
	f.run("A sort of all rows", dbfind, "sql", ours, "SELECT MAX(place) FROM (SELECT ROW_NUMBER() OVER (ORDER BY note, price) AS place FROM sale) sorted")
	f.run("An index build", dbfind, "sql", ours, "CREATE INDEX sale_note ON sale (note)")
	return f.report.String(), f.err
}

// importIntoSQLite also sees that both imports hold the same.
func (f *footprint) importIntoSQLite(dbfind, ours, csv string) {
	theirs := f.path("db.sqlite")
	f.run("", "sqlite3", theirs, "PRAGMA journal_mode=WAL", sqlSchema)
	f.run("`sqlite3 .import`", "sqlite3", theirs, "PRAGMA synchronous=FULL", "PRAGMA cache_size=-262144", ".import --csv --skip 1 "+csv+" sale")
	const totals = "SELECT COUNT(*), SUM(sale_no), SUM(cust_no), SUM(day_no), SUM(quantity), MAX(note), MIN(product) FROM sale"
	got, want := f.run("", dbfind, "sql", "--format", "csv", ours, totals), f.run("", "sqlite3", "-separator", ",", theirs, totals)
	if f.err == nil && !strings.Contains(got, strings.TrimSpace(want)) {
		f.err = fmt.Errorf("the imports differ: %s against %s", got, want)
	}
}

// measureSmall reports on a program that has only the driver, and a database of 2,000 sales.
func (f *footprint) measureSmall(dbfind string) {
	small := &footprint{data: data{2000}}
	f.err = cmp.Or(f.err, small.writeSales(f.path("small.csv")))
	f.run("", dbfind, "sql", f.path("small"), sqlSchema)
	f.run("", dbfind, "import", f.path("small"), "sale", f.path("small.csv"))
	if took := f.run("", f.path("idle"), f.path("small")); f.err == nil {
		f.took, f.err = time.ParseDuration(took)
		f.reportLast("A program that opens a small database, reads a row and idles")
	}
}

func (f *footprint) writeSales(path string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(file)
	_, err = w.WriteString("sale_no,cust_no,product,day_no,quantity,price,note\n")
	for n := 0; n < f.sales && err == nil; n++ {
		_, err = fmt.Fprintf(w, "%d,%d,%s,%d,%d,%.2f,%s\n", f.sale(n)...)
	}
	return cmp.Or(err, w.Flush(), file.Close())
}

// run returns a command's output. With a title, it gives the command a row of the report.
func (f *footprint) run(title, name string, args ...string) string {
	if f.err != nil {
		return ""
	}
	var out strings.Builder
	command, start := exec.Command(name, args...), time.Now()
	command.Stdout, command.Stderr = &out, &out
	if f.err = command.Start(); f.err != nil {
		return ""
	}
	peak := make(chan int64)
	go func() { peak <- watchMemory(command.Process.Pid) }()
	if err := command.Wait(); err != nil {
		f.err = fmt.Errorf("%s: %w: %s", command, err, &out)
	}
	f.took = time.Since(start)
	if f.peak = <-peak; title != "" {
		f.reportLast(title)
	}
	return out.String()
}

func (f *footprint) reportLast(title string) {
	f.report.WriteString(tableRow(title, showTime(f.took), rounded(float64(f.peak)/1e6)+" MB"))
}

// watchMemory returns the peak of a process once it has ended, or 0 outside Linux. The
// figure of wait4 would not do: it starts from the memory of the parent.
func watchMemory(pid int) (bytes int64) {
	for wait := 200 * time.Microsecond; ; wait = min(wait+wait/16, 20*time.Millisecond) {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		_, rest, _ := strings.Cut(string(status), "VmHWM:")
		var kilobytes int64
		if _, err := fmt.Sscan(rest, &kilobytes); err != nil {
			return bytes
		}
		bytes = kilobytes << 10
		time.Sleep(wait)
	}
}
