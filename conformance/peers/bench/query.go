package main

import (
	"cmp"
	"database/sql"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"strings"
)

// query is a workload that reads.
type query struct {
	name       string
	sql        string
	columns    string // i, f or s for each: int64, float64 or string
	target     float64
	repeats    int // in each round
	unprepared bool
	args       func(r *rand.Rand) []any
}

const saleColumns, customerColumns = "iisiifs", "issi"

func queries(d data) []query {
	one := func(below int) func(*rand.Rand) []any {
		return func(r *rand.Rand) []any { return []any{r.IntN(below)} }
	}
	span := func(width, below int) func(*rand.Rand) []any {
		return func(r *rand.Rand) []any {
			from := r.IntN(below - width + 1)
			return []any{from, from + width - 1}
		}
	}
	pattern := func(of func(name string) string) func(*rand.Rand) []any {
		return func(r *rand.Rand) []any { return []any{of(customerName(r.IntN(d.customers())))} }
	}
	const byKey, byName = "SELECT * FROM sale WHERE sale_no = ?", "SELECT * FROM customer WHERE name LIKE ?"
	return []query{
		{"One row by key, prepared", byKey, saleColumns, 2.5, 20_000, false, one(d.sales)},
		{"One row by key, unprepared", byKey, saleColumns, 2.5, 20_000, true, one(d.sales)},
		{"A chain of 10", "SELECT * FROM sale WHERE cust_no = ?", saleColumns, 2.5, 5000, false, one(d.customers())},
		{"LIKE 'ABC%'", byName, customerColumns, 2.5, 5000, false, pattern(func(n string) string { return n[:3] + "%" })},
		{"BETWEEN, 1,000 rows by an index", "SELECT * FROM sale WHERE day_no BETWEEN ? AND ?", saleColumns, 2.5, 100, false,
			span(1000/salesPerDay, d.days())},
		{"1,000 rows in key order", "SELECT * FROM sale WHERE sale_no >= ? ORDER BY sale_no LIMIT 1000", saleColumns, 1.5, 200, false, one(d.sales - 999)},
		{"The last 20 before a key", "SELECT * FROM sale WHERE sale_no < ? ORDER BY sale_no DESC LIMIT 20", saleColumns, 1.5, 5000, false, one(d.sales)},
		{"LIKE 'A_C_E%'", byName, customerColumns, 5, 500, false,
			pattern(func(n string) string { return n[:1] + "_" + n[2:3] + "_" + n[4:5] + "%" })},
		{"LIKE '__000123'", "SELECT * FROM sale WHERE product LIKE ?", saleColumns, 20, 4, false,
			func(r *rand.Rand) []any { return []any{"__" + productCode(r.IntN(d.products()))[2:]} }},
		{"COUNT of a tenth", "SELECT COUNT(*) FROM sale WHERE day_no BETWEEN ? AND ?", "i", 10, 50, false, span(d.days()/10, d.days())},
		{"Join of 100 masters and their details", "SELECT c.name, c.city, s.product, s.quantity, s.price " +
			"FROM customer c JOIN sale s ON s.cust_no = c.cust_no WHERE c.cust_no BETWEEN ? AND ?", "sssif", 2.5, 100, false, span(100, d.customers())},
		{"GROUP BY over the whole set", "SELECT quantity, COUNT(*), SUM(price) FROM sale GROUP BY quantity", "iif", 4, 1, false,
			func(*rand.Rand) []any { return nil }},
	}
}

// reader runs one query on one contestant.
type reader struct {
	*query
	db        *sql.DB
	statement *sql.Stmt
	row       []any
}

func newReader(q *query, db *sql.DB) (r *reader, err error) {
	r = &reader{query: q, db: db}
	for _, kind := range q.columns {
		r.row = append(r.row, map[rune]any{'i': new(int64), 'f': new(float64), 's': new(string)}[kind])
	}
	r.statement, err = db.Prepare(q.sql)
	return r, err
}

// read scans every row, and calls visit after each.
func (r *reader) read(args []any, visit func()) (err error) {
	var rows *sql.Rows
	if r.unprepared {
		rows, err = r.db.Query(r.sql, args...)
	} else {
		rows, err = r.statement.Query(args...)
	}
	if err != nil {
		return err
	}
	for err == nil && rows.Next() {
		err = rows.Scan(r.row...)
		visit()
	}
	return cmp.Or(err, rows.Err(), rows.Close())
}

// digest sums up the rows of some executions. Their order counts only if the query asks for one.
func (r *reader) digest(all [][]any) (sum uint64, err error) {
	for i := 0; i < len(all) && err == nil; i++ {
		place := 0
		err = r.read(all[i], func() {
			if strings.Contains(r.sql, "ORDER BY") {
				place++
			}
			text := fmt.Append(nil, i, place)
			for _, cell := range r.row {
				switch v := cell.(type) {
				case *int64:
					text = fmt.Appendf(text, "|%d", *v)
				case *float64:
					text = fmt.Appendf(text, "|%v", *v)
				case *string:
					text = fmt.Appendf(text, "|%q", *v)
				}
			}
			hash := fnv.New64()
			_, _ = hash.Write(text) // which never fails
			sum += hash.Sum64()
		})
	}
	return sum, err
}
