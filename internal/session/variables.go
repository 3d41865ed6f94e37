package session

import (
	"math"
	"runtime"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/ddl"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/infoschema"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// systemVariable is one of the @@ variables that MySQL's clients read or set.
type systemVariable struct {
	initial  value.Value
	isSwitch bool
	// accept returns the value to keep, or refuses one that dbfind could not honour. It is nil if the variable is read-only.
	accept func(value.Value) (value.Value, error)
}

var synonyms = map[string]string{
	"tx_isolation": "transaction_isolation", "tx_read_only": "transaction_read_only", "identity": "last_insert_id",
}

const defaultModes = "ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION"

var systemVariables = map[string]systemVariable{
	"autocommit":              toggle(true),
	"cte_max_recursion_depth": count(1000),
	"foreign_key_checks":      toggle(true),
	"max_execution_time":      count(0),
	"sql_mode":                {initial: value.NewText(defaultModes), accept: acceptModes},
	"sql_select_limit":        count(math.MaxInt64),
	"transaction_read_only":   toggle(false),

	// These take only what holds anyway.
	"auto_increment_increment": fixed(value.NewInt(1)),
	"auto_increment_offset":    fixed(value.NewInt(1)),
	"character_set_client":     oneOf("utf8mb4", "utf8", "utf8mb3", "ascii", "binary"),
	"character_set_connection": oneOf("utf8mb4", "utf8", "utf8mb3", "ascii", "binary"),
	"character_set_results":    oneOf("utf8mb4", "utf8", "utf8mb3", "binary", "NULL"),
	"collation_connection":     {initial: value.NewText("utf8mb4_bin"), accept: acceptCollation},
	"character_set_server":     oneOf("utf8mb4", "utf8", "utf8mb3"),
	"collation_server":         {initial: value.NewText("utf8mb4_bin"), accept: acceptCollation},
	"sql_auto_is_null":         fixedSwitch(false),
	"sql_quote_show_create":    fixedSwitch(true),
	"sql_safe_updates":         fixedSwitch(false),
	"time_zone":                oneOf("+00:00", "UTC", "SYSTEM", "-00:00", "+0:00", "GMT", "Etc/UTC"),
	"transaction_isolation":    oneOf("SERIALIZABLE", "REPEATABLE-READ", "READ-COMMITTED", "READ-UNCOMMITTED"),

	// These tune MySQL, and change no result here.
	"group_concat_max_len":            count(syntax.MaxStatementSize),
	"information_schema_stats_expiry": count(0),
	"innodb_lock_wait_timeout":        count(30),
	"interactive_timeout":             count(28800),
	"lock_wait_timeout":               count(30),
	"net_read_timeout":                count(30),
	"net_write_timeout":               count(60),
	"session_track_schema":            toggle(false),
	"session_track_system_variables":  {initial: value.NewText(""), accept: func(v value.Value) (value.Value, error) { return v, nil }},
	"sql_log_bin":                     toggle(false),
	"sql_notes":                       toggle(true),
	"unique_checks":                   toggle(true),
	"wait_timeout":                    count(28800),

	"character_set_database":   constant("utf8mb4"),
	"character_set_system":     constant("utf8mb4"),
	"collation_database":       constant("utf8mb4_bin"),
	"default_storage_engine":   constant("InnoDB"),
	"init_connect":             constant(""),
	"license":                  constant("MIT"),
	"lower_case_table_names":   {initial: value.NewInt(2)},
	"max_allowed_packet":       {initial: value.NewInt(syntax.MaxStatementSize)},
	"max_connections":          {initial: value.NewInt(0)},
	"port":                     {initial: value.NewInt(0)},
	"require_secure_transport": {initial: value.NewBool(false), isSwitch: true},
	"net_buffer_length":        {initial: value.NewInt(16384)},
	"performance_schema":       {initial: value.NewBool(false), isSwitch: true},
	"read_only":                {initial: value.NewBool(false), isSwitch: true},
	"system_time_zone":         constant("UTC"),
	"version":                  constant(infoschema.Version),
	"version_comment":          constant("dbfind"),
	"version_compile_os":       constant(runtime.GOOS),
	"version_compile_machine":  constant(runtime.GOARCH),
	"error_count":              {initial: value.NewInt(0)},
	"local_infile":             {initial: value.NewBool(false), isSwitch: true},
	"protocol_version":         {initial: value.NewInt(10)},
	"warning_count":            {initial: value.NewInt(0)},
}

func constant(text string) systemVariable { return systemVariable{initial: value.NewText(text)} }

func cannotBe(v value.Value, remedy string) (value.Value, error) {
	return v, dberr.New(dberr.BadOption, "it can't be set to %s; %s", dberr.Quote(v.String()), remedy)
}

func toggle(initial bool) systemVariable {
	return systemVariable{value.NewBool(initial), true, func(v value.Value) (value.Value, error) {
		switch strings.ToUpper(v.String()) {
		case "1", "ON", "TRUE":
			return value.NewBool(true), nil
		case "0", "OFF", "FALSE":
			return value.NewBool(false), nil
		}
		return cannotBe(v, "give ON or OFF")
	}}
}

func count(initial int64) systemVariable {
	return systemVariable{initial: value.NewInt(initial), accept: func(v value.Value) (value.Value, error) {
		if n, ok := expr.WholeNumber(v); ok && n >= 0 {
			return value.NewInt(n), nil
		}
		return cannotBe(v, "give a whole number from 0")
	}}
}

func fixed(only value.Value) systemVariable {
	return systemVariable{initial: only, accept: func(v value.Value) (value.Value, error) {
		if v != only {
			return cannotBe(v, "it is always "+only.String())
		}
		return v, nil
	}}
}

func fixedSwitch(only bool) systemVariable {
	s := toggle(only)
	read := s.accept
	s.accept = func(v value.Value) (value.Value, error) {
		v, err := read(v)
		if err != nil {
			return v, err
		}
		return fixed(s.initial).accept(v)
	}
	return s
}

// oneOf takes any of some words, all of which the first one satisfies.
func oneOf(words ...string) systemVariable {
	return systemVariable{initial: value.NewText(words[0]), accept: func(v value.Value) (value.Value, error) {
		if !slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(word, v.String()) }) {
			return cannotBe(v, "dbfind always uses "+words[0])
		}
		return value.NewText(words[0]), nil
	}}
}

// acceptCollation keeps the initial one, under which literals compare with each other.
func acceptCollation(v value.Value) (value.Value, error) {
	_, err := ddl.IsCaseBlind(strings.ToLower(v.String()))
	return value.NewText("utf8mb4_bin"), err
}

// Of these, only the first two do anything. dbfind is always strict.
var knownModes = strings.Split("NO_AUTO_VALUE_ON_ZERO,"+defaultModes+",STRICT_ALL_TABLES,TRADITIONAL,NO_AUTO_CREATE_USER,IGNORE_SPACE,NO_UNSIGNED_SUBTRACTION,NO_DIR_IN_CREATE", ",")

func acceptModes(v value.Value) (value.Value, error) {
	var modes []string
	for mode := range strings.SplitSeq(strings.ToUpper(v.String()), ",") {
		if mode = strings.TrimSpace(mode); mode != "" && !slices.Contains(knownModes, mode) {
			return cannotBe(value.NewText(mode), "dbfind does not have that mode")
		} else if mode != "" && !slices.Contains(modes, mode) {
			modes = append(modes, mode)
		}
	}
	return value.NewText(strings.Join(modes, ",")), nil
}
