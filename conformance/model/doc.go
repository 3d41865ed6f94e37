// Package model runs random sequences of IMAGE's calls against the engine and
// against a simple IMAGE made of slices, and compares entries and status. It
// has only tests.
package model
