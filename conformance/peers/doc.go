// Package peers holds the tests that need other people's software: the ORMs and
// migration tools that must work unmodified, and SQLite as a second opinion. It is
// a module of its own, so that programs which use dbfind inherit none of them.
package peers
