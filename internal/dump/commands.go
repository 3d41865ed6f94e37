package dump

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/plan"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// rootCommands spells what IMAGE keeps in its root file, and its schema language lacks.
func rootCommands(s *schema.Schema) (lines []string) {
	if s.Charset != schema.UTF8 {
		lines = append(lines, ".charset "+s.Charset.String())
	}
	var flags []string
	if s.Flags.BTreeMode1 {
		flags = append(flags, "btreemode1=on")
	}
	if s.Flags.Wildcard != 0 {
		flags = append(flags, "wildcard="+string(rune(s.Flags.Wildcard)))
	}
	if s.Flags.CriticalUpdate != schema.CriticalAllowed {
		flags = append(flags, "ciupdate="+strings.ToLower(string(s.Flags.CriticalUpdate)))
	}
	if flags != nil {
		lines = append(lines, ".flags "+strings.Join(flags, " "))
	}
	return lines
}

// SetCharset is .charset, which chooses the character set of a schema that is yet to be loaded.
func SetCharset(ctx context.Context, s *session.Session, name string) error {
	charset, err := value.ParseCharset(name)
	if err != nil {
		return err
	}
	return s.Caller().Write(ctx, func(tx *core.Tx) error {
		draft, err := tx.Catalog().Draft()
		if err != nil || draft.Charset == charset {
			return err
		}
		if len(draft.Items) > 0 {
			return fmt.Errorf("the database has its schema, in %s; use a new folder", draft.Charset)
		}
		draft.Charset = charset
		return tx.Redefine(ctx, core.Redefinition{Schema: draft})
	})
}

// SetFlags is .flags. A flag that it does not name gets its default.
func SetFlags(ctx context.Context, s *session.Session, text string) error {
	var flags schema.Flags
	for word := range strings.FieldsSeq(text) {
		switch name, setting, _ := strings.Cut(strings.ToLower(word), "="); {
		case name == "btreemode1" && (setting == "on" || setting == "off"):
			flags.BTreeMode1 = setting == "on"
		case name == "wildcard" && len(setting) == 1:
			flags.Wildcard = word[len(word)-1]
		case name == "ciupdate" && (setting == "on" || setting == "disallowed"):
			flags.CriticalUpdate = schema.CriticalUpdate(strings.ToUpper(setting))
		case name != "ciupdate" || setting != "allowed":
			return fmt.Errorf("%q is no flag; write btreemode1=on|off, wildcard=C or ciupdate=allowed|disallowed|on", word)
		}
	}
	if text == "" {
		return errors.New("name at least one flag, as in .flags btreemode1=on")
	}
	return s.Base().SetFlags(ctx, flags)
}

// entryCommand spells a record as the bytes of each column, quoted as in Go.
func entryCommand(set *core.Set, record string) string {
	line := strconv.AppendQuote([]byte(".entry "), set.Table)
	for _, field := range set.Layout.Fields(record) {
		if line = append(line, ' '); field.Null {
			line = append(line, "NULL"...)
		} else {
			line = strconv.AppendQuote(line, field.Bytes)
		}
	}
	return string(line) + "\n"
}

// PutEntry is .entry, which adds a record under all the rules of INSERT.
func PutEntry(ctx context.Context, s *session.Session, text string) error {
	words, err := readWords(text)
	if err != nil || len(words) == 0 {
		return errors.New(`write the set, and the bytes of each column in double quotes or NULL, as in .entry "parts" "A1" "\x00\x07"`)
	}
	return s.Caller().Write(ctx, func(tx *core.Tx) error {
		set, fields := tx.Catalog().Set(words[0].Bytes), words[1:]
		if set == nil || len(fields) != len(set.Layout.Columns) {
			return fmt.Errorf("there is no set %s with %d columns", dberr.Quote(words[0].Bytes), len(fields))
		}
		record, err := set.Layout.Record(fields)
		if err == nil {
			err = cmp.Or(checkTypes(set, fields), checkConditions(plan.Definitions{Inputs: exec.Inputs{Context: ctx, Tx: tx}, Host: s}, set, record))
		}
		if err != nil {
			return err
		}
		checks, _ := s.Variable("foreign_key_checks")
		tx.SkipForeignKeys = checks.Int() == 0
		_, err = tx.Put(set, record)
		return err
	})
}

func readWords(text string) (words []codec.Field, err error) {
	for ; text != "" && err == nil; text = strings.TrimLeft(text, " ") {
		word, spelled := codec.Field{Null: strings.HasPrefix(text, "NULL")}, "NULL"
		if !word.Null {
			spelled, _ = strconv.QuotedPrefix(text) // Unquote refuses what is left of a failure
			word.Bytes, err = strconv.Unquote(spelled)
		}
		words, text = append(words, word), text[len(spelled):]
	}
	return words, err
}

// checkTypes holds SQL's columns to their declarations, which say more than the layout checks.
func checkTypes(set *core.Set, fields []codec.Field) error {
	for i, c := range set.Layout.Columns {
		if c.Item.Declared == "" || fields[i].Null {
			continue
		}
		again, err := c.Encode(codec.Decode(c.Type, fields[i].Bytes))
		if err != nil || c.Type.Size() == 0 && again != fields[i] || c.Item.Members != nil && !slices.Contains(c.Item.Members, again.Bytes) {
			return cmp.Or(err, fmt.Errorf("%s is no value of %s", dberr.Quote(fields[i].Bytes), c.Name))
		}
	}
	return nil
}

func checkConditions(compiler plan.Definitions, set *core.Set, record string) error {
	for _, check := range set.Checks {
		violated, err := compiler.Expression(set.Set, "("+check.Condition+"\n) IS FALSE")
		if err != nil {
			return err
		}
		if v, err := violated(record); err != nil || v.Int() != 0 {
			return cmp.Or(err, fmt.Errorf("the entry breaks the check %s", check.Name))
		}
	}
	return nil
}
