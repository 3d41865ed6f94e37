// Package demo builds a small order-entry database, and shows how queries on it become DBFIND calls.
package demo

import (
	"context"
	_ "embed" // for the sample
	"fmt"
	"io"
	"strings"

	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/shell"
	"github.com/dbfind/dbfind/internal/value"
)

var (
	//go:embed orders.schema
	schemaText string
	//go:embed orders.sql
	entries string
)

var tour = []struct{ point, query string }{
	{"A LIKE prefix is a generic search of an index item.",
		"SELECT account, last_name, city FROM customer WHERE last_name LIKE 'SMI%'"},
	{"The _ of LIKE is the ? of TPI.",
		"SELECT account, last_name FROM customer WHERE last_name LIKE 'SM_TH%'"},
	{"Text in the middle is matched on the keys, before any record is read.",
		"SELECT stock#, article, price FROM product WHERE article LIKE '%LAMP%'"},
	{"Equality on a search item reads one chain, in the order of its sort item.",
		"SELECT sold_on, stock#, quantity FROM sales WHERE account = 1001"},
	{"A range goes through the master's B-tree, and reads one chain after another.",
		"SELECT account, sold_on, stock# FROM sales WHERE account BETWEEN 1002 AND 1004"},
	{"A join makes its calls for each row.",
		"SELECT last_name, SUM(quantity * price) AS total\nFROM customer JOIN sales USING (account) JOIN product USING (stock#)\nWHERE last_name LIKE 'SMI%' GROUP BY last_name ORDER BY total DESC"},
	{"A native argument can be passed as it is.",
		"SELECT last_name, first_name FROM customer WHERE DBFIND(i_name, '>=J@<=O@')"},
}

// Run builds the sample in an empty database, and prints each query with its calls and rows.
func Run(ctx context.Context, s *session.Session, out io.Writer) error {
	sh := shell.Shell{Session: s, Out: out, Notes: io.Discard}
	if err := sh.Script(ctx, strings.NewReader("BEGIN; CREATE DATABASE ORDERS;\n"+schemaText+entries+"COMMIT")); err != nil {
		return err
	}
	for _, stop := range tour {
		made, err := callsOf(ctx, s, stop.query)
		if err == nil {
			_, err = fmt.Fprintf(out, "-- %s\n%s;\n%s", stop.point, stop.query, made)
		}
		if err == nil {
			err = sh.Script(ctx, strings.NewReader(stop.query))
		}
		if err == nil {
			_, err = fmt.Fprintln(out)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func callsOf(ctx context.Context, s *session.Session, query string) (string, error) {
	explain, err := s.Prepare("EXPLAIN " + query)
	if err != nil {
		return "", err
	}
	var e session.Execution
	if err := e.Start(ctx, s, explain, nil); err != nil {
		return "", err
	}
	if err := e.NextStatement(); err != nil {
		return "", err
	}
	var list callList
	_, err = shell.Print(&e, func(columns []render.Column) render.Writer {
		list.columns = columns
		return &list
	})
	return list.text, err
}

// callList spells each row of EXPLAIN as a call.
type callList struct {
	columns []render.Column
	text    string
}

func (l *callList) Row(row []value.Value) error {
	cells := map[string]value.Value{}
	for i, c := range l.columns {
		cells[c.Name] = row[i]
	}
	if cells["data_set"].IsNull() {
		return nil
	}
	l.text += fmt.Sprintf("  → %s on %s", cells["call"], cells["data_set"])
	for _, name := range []string{"mode", "item", "argument", "filter"} {
		if !cells[name].IsNull() {
			l.text += fmt.Sprintf(", %s %s", name, cells[name])
		}
	}
	l.text += "\n"
	return nil
}

func (l *callList) Close() error { return nil }
