package driver

import (
	"errors"
	"maps"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/suggest"
	"github.com/dbfind/dbfind/internal/value"
)

// config is what a data source name says.
type config struct {
	path    string
	engine  engine.Options
	session session.Options
}

var options = map[string]func(c *config, text string) error{
	"cache":       func(c *config, text string) error { return readSize(&c.engine.CacheBytes, text, 1<<20) },
	"work_memory": func(c *config, text string) error { return readSize(&c.session.WorkMemory, text, 1<<10) },
	"sync":        func(c *config, text string) error { return readSwitch(&c.engine.NoSync, text, false) },
	"readonly":    func(c *config, text string) error { return readSwitch(&c.engine.ReadOnly, text, true) },
	"capacity": func(c *config, text string) error {
		if c.engine.EnforceCapacity = text == "enforce"; text != "enforce" && text != "ignore" {
			return errors.New("give enforce or ignore")
		}
		return nil
	},
	"password": func(c *config, text string) error {
		// An unset variable in a program's configuration must not give the creator's access.
		if c.session.Password = text; strings.Trim(text, "; ") == "" {
			return errors.New("it is empty; leave it out for the creator's access")
		}
		return nil
	},
	"lock_timeout": func(c *config, text string) (err error) {
		if c.engine.LockTimeout, err = time.ParseDuration(text); err != nil || c.engine.LockTimeout <= 0 {
			return errors.New("give a time above 0, such as 30s")
		}
		return nil
	},
	"charset": func(c *config, text string) (err error) {
		if c.engine.Charset, err = value.ParseCharset(text); err != nil {
			return errors.New("give utf8, roman8 or latin1")
		}
		return nil
	},
}

// parseDSN splits at the last question mark, so a path that has one ends with another.
func parseDSN(dsn string) (c config, err error) {
	at := strings.LastIndexByte(dsn, '?')
	if at < 0 {
		return config{path: dsn}, nil
	}
	c.path = dsn[:at]
	given, err := url.ParseQuery(dsn[at+1:])
	if err != nil {
		return c, dberr.New(dberr.BadOption, "the options after ? are not spelled as in a URL; write name=value&name=value, and escape %% & + ; and ? in a value")
	}
	known := slices.Sorted(maps.Keys(options))
	for _, name := range slices.Sorted(maps.Keys(given)) {
		read, ok := options[name]
		switch {
		case !ok:
			return c, dberr.New(dberr.BadOption, "unknown option %s; there are %s%s", dberr.Quote(name), strings.Join(known, ", "), suggest.Hint(name, known))
		case len(given[name]) > 1:
			return c, dberr.New(dberr.BadOption, "the option %s is given twice", name)
		}
		if err := read(&c, given.Get(name)); err != nil {
			return c, dberr.New(dberr.BadOption, "bad value of the option %s: %v", name, err)
		}
	}
	return c, nil
}

// readSwitch stores ifOn for on, and its opposite for off.
func readSwitch(to *bool, text string, ifOn bool) error {
	switch strings.ToLower(text) {
	case "on", "true", "1":
		*to = ifOn
	case "off", "false", "0":
		*to = !ifOn
	default:
		return errors.New("give on or off")
	}
	return nil
}

func readSize(to *int64, text string, least int64) error {
	digits := strings.TrimRight(strings.ToUpper(text), "KMGIB")
	unit := map[string]int64{"KB": 1 << 10, "MB": 1 << 20, "GB": 1 << 30}[strings.Replace(strings.ToUpper(text)[len(digits):], "I", "", 1)]
	n, err := strconv.ParseInt(digits, 10, 64)
	if err != nil || unit == 0 || n > math.MaxInt64/unit || n < 1 || n*unit < least {
		return errors.New("give a size in KB, MB or GB, such as 512MB, of at least " + strconv.FormatInt(least>>10, 10) + "KB")
	}
	*to = n * unit
	return nil
}
