package syntax

import (
	"strings"

	"github.com/dbfind/dbfind/internal/value"
)

func (p *parser) set(at At) *Set {
	p.refuseAfter("SET", "PASSWORD", "ROLE", "DEFAULT ROLE", "RESOURCE GROUP", "STATEMENT")
	s := &Set{At: at}
	scope := "" // holds for the later settings too
	for more := true; more; more = p.accept(",") {
		at := p.at()
		if word := p.which("GLOBAL", "SESSION", "LOCAL", "PERSIST", "PERSIST_ONLY"); word != "" {
			scope = word
		}
		setting := Setting{At: at, Global: isGlobal(at, scope)}
		switch {
		case s.Settings == nil && p.accept("TRANSACTION"):
			setting.Once = scope == ""
			s.Settings = list(p, func() Setting { return p.transactionSetting(setting) })
		case p.accept("NAMES") || p.acceptCharsetKeyword():
			s.Settings = append(s.Settings, p.charsetSetting(at, "character_set_client"))
			if p.accept("COLLATE") {
				s.Settings = append(s.Settings, p.charsetSetting(at, "collation_connection"))
			}
		default:
			s.Settings = append(s.Settings, p.variableSetting(setting))
		}
	}
	return s
}

func isGlobal(at At, scope string) bool {
	if strings.HasPrefix(scope, "PERSIST") {
		unsupported(at, "SET "+scope)
	}
	return scope == "GLOBAL"
}

func (p *parser) transactionSetting(s Setting) Setting {
	s.At = p.at()
	if mode := p.expect("ISOLATION LEVEL", "READ ONLY", "READ WRITE"); mode != "ISOLATION LEVEL" {
		s.Name, s.X = "transaction_read_only", &Literal{At: s.At, Value: value.NewBool(mode == "READ ONLY")}
		return s
	}
	level := p.expect("READ UNCOMMITTED", "READ COMMITTED", "REPEATABLE READ", "SERIALIZABLE")
	s.Name, s.X = "transaction_isolation", textLiteral(s.At, strings.ReplaceAll(level, " ", "-"))
	return s
}

func (p *parser) charsetSetting(at At, name string) Setting {
	if p.seesDefault() {
		return Setting{At: at, Name: name, X: p.exprOrDefault()}
	}
	return Setting{At: at, Name: name, X: textLiteral(p.at(), p.nameOrString())}
}

func (p *parser) variableSetting(s Setting) Setting {
	switch p.kind() {
	case userToken:
		s.Name, s.User, s.Global = strings.ToLower(variableName(p.take())), true, false
		p.expect("=", ":=")
		s.X = p.expr()
		return s
	case systemToken:
		scope, name := p.systemVariable()
		s.Name, s.Global = name, isGlobal(s.At, scope)
	default:
		s.Name = strings.ToLower(p.name().Text)
	}
	p.expect("=", ":=")
	alone := p.kindAhead() == endToken || p.keyAhead() == ","
	if alone && (p.seesName() || p.sees("ON", "ALL", "BINARY")) {
		word := p.anyName()
		s.X = textLiteral(word.At, word.Text)
	} else {
		s.X = p.exprOrDefault()
	}
	return s
}
