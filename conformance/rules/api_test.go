package rules_test

import (
	"flag"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

var rewrite = flag.Bool("rewrite", false, "write the exported names to "+apiList)

const apiList = "testdata/api.txt"

// Every exported name is a promise for all later releases, so none may come, go or change by accident.
func TestTheExportedNamesAreTheListedOnes(t *testing.T) {
	watchSources(t)
	var exported []string
	for _, p := range publicPackages(t) {
		exported = append(exported, apiOf(p)...)
	}
	if *rewrite {
		check.NoError(t, os.WriteFile(apiList, []byte(strings.Join(exported, "\n")+"\n"), 0o644))
	}
	listed := strings.FieldsFunc(string(check.Must(os.ReadFile(apiList))), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range exported {
		if !slices.Contains(listed, line) {
			t.Errorf("added:   %s", line)
		}
	}
	for _, line := range listed {
		if !slices.Contains(exported, line) {
			t.Errorf("removed: %s", line)
		}
	}
	if t.Failed() {
		t.Log("if that is meant, run: go test ./conformance/rules -rewrite")
	}
}

// watchSources lists the folders of the packages, since the test cache knows
// only what the test itself reads, and not what the go command reads for it.
func watchSources(t *testing.T) {
	for _, folder := range append(goList(t, "-f", "{{.Dir}}", "./..."), root) {
		check.Must(os.ReadDir(folder))
	}
}

// publicPackages returns those that another module can import, apart from the tests' own.
func publicPackages(t *testing.T) (packages []*types.Package) {
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(goList(t, "-export", "-f", "{{.Export}}", path)[0])
	})
	for _, path := range goList(t, "-f", `{{if ne .Name "main"}}{{.ImportPath}}{{end}}`, "./...") {
		if !strings.Contains(path+"/", "/internal/") && !strings.HasPrefix(path, module+"/conformance/") {
			packages = append(packages, check.Must(compiled.Import(path)))
		}
	}
	return packages
}

// apiOf returns a line for each exported name, field and method, with its type.
func apiOf(p *types.Package) (lines []string) {
	add := func(name, meaning string) { lines = append(lines, p.Name()+"."+name+" "+meaning) }
	spell := func(t types.Type) string { return types.TypeString(t, (*types.Package).Name) }
	for _, name := range p.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		switch o := p.Scope().Lookup(name).(type) {
		case *types.Const:
			add(name, "const "+spell(o.Type())+" = "+o.Val().ExactString())
		case *types.TypeName:
			switch underlying := o.Type().Underlying().(type) {
			case *types.Struct:
				add(name, "type struct")
			case *types.Interface:
				add(name, "type interface")
			default:
				add(name, "type "+spell(underlying))
			}
			for _, member := range membersOf(o.Type()) {
				if member.Exported() {
					add(name+"."+member.Name(), spell(member.Type()))
				}
			}
		default:
			add(name, spell(o.Type()))
		}
	}
	return lines
}

// membersOf returns the fields and methods of a type. It sees through an alias, which exports those of an internal type.
func membersOf(t types.Type) (members []types.Object) {
	if s, ok := t.Underlying().(*types.Struct); ok {
		for field := range s.Fields() {
			members = append(members, field)
		}
	}
	if !types.IsInterface(t) {
		t = types.NewPointer(t)
	}
	for method := range types.NewMethodSet(t).Methods() {
		members = append(members, method.Obj())
	}
	return members
}
