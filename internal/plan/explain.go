package plan

import (
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// explain returns a row for each call of a statement. ANALYZE runs its reads, and none of its writes.
func (p *planner) explain(s *Statement, x *syntax.Explain) {
	reads, run := p.statement(&Statement{}, x.Statement), p.run
	q, scans := &opaqueQuery{}, p.scans
	text, number := expr.Type{Domain: value.Domain{Kind: value.Text}}, expr.Type{Domain: value.Domain{Kind: value.Int}}
	for _, name := range []string{"data_set", "call", "item", "mode", "argument", "filter", "read", "note"} {
		q.add(name, map[bool]expr.Type{false: text, true: number}[name == "mode"], nil)
	}
	for _, name := range []string{"calls", "keys_visited", "records_read", "rows_kept"} {
		if x.Analyze {
			q.add(name, number, nil)
		}
	}
	rows := func() (rows [][]value.Value, _ error) {
		if run.Tracing = x.Analyze; x.Analyze {
			exec.Each(reads, func() {})
		}
		for _, scan := range scans {
			for _, r := range scan.Reports() {
				rows = append(rows, reportRow(r))
			}
		}
		return rows, nil
	}
	q.operator = func() exec.Operator { return &exec.Computed{Run: run, Out: q.out, Rows: rows} }
	p.returns(s, q)
}

func reportRow(r *exec.Report) []value.Value {
	text := func(s string) (v value.Value) {
		if s != "" {
			v = value.NewText(s)
		}
		return v
	}
	var mode value.Value
	if r.Mode != 0 {
		mode = value.NewInt(int64(r.Mode))
	}
	return []value.Value{
		text(r.Set), text(r.Call.Call), text(r.Item), mode, text(r.Argument), text(r.Filter), text(r.Read), text(r.Note),
		value.NewInt(r.Times), value.NewInt(r.Keys), value.NewInt(r.Records), value.NewInt(r.Rows),
	}
}
