// Package safety crashes dbfind, fails and fills its disk, damages its files, and gives it
// too many callers and too much input. Without -full it runs a quick share of that.
package safety
