package store

import "strings"

// These tell the kinds of file that Pebble makes.

func isManifest(name string) bool { return strings.HasPrefix(name, "MANIFEST-") }

func isLog(name string) bool { return name != ".log" && strings.TrimLeft(name, "0123456789") == ".log" }

const tableSuffix = ".sst"

func isTable(name string) bool { return strings.HasSuffix(name, tableSuffix) }

func isTemporary(name string) bool { return strings.HasSuffix(name, ".dbtmp") }

// isBookkeeping passes over copies, such as "MANIFEST-000001 (2)", which Pebble ignores too.
func isBookkeeping(name string) bool {
	kind := strings.TrimRight(name, "0123456789")
	return kind == "MANIFEST-" || kind == "OPTIONS-" || strings.HasPrefix(kind, "marker.") && kind != name && !strings.Contains(name, " ")
}
