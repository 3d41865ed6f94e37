// Package engine is the IMAGE database: sets of records with their chains and
// indexes, in serializable, durable transactions.
//
// A [DB] is an open folder. A [Base] is one caller's use of it, as a DBOPEN or
// an SQL connection is. A [Tx] is one state of the database, which can be
// searched and, in a writer's turn, changed; SQL runs on that.
package engine
