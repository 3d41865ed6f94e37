// Package server tests the MySQL server with real clients, on loopback ports of
// the system's choosing. A test whose client is not installed skips, and says so.
//
//	go test ./conformance/server -long
//
// runs 100 connections for a minute, and streams a million rows.
package server
