// Package engine is the IMAGE database: sets of records with their chains and
// indexes, in serializable, durable transactions.
//
// A [DB] is an open folder. A [Base] is one caller's use of it, as a DBOPEN or
// an SQL connection is, and has IMAGE's calls: [Base.DBFind], [Base.DBGet],
// [Base.DBPut] and the rest. [Entries] is the loop of find and get, and a
// [Cursor] moves through an index freely or by pages. [And], [Or] and [AndNot]
// make a DBFIND build on the one before.
//
// Every name here is for users but [CallerOf], which serves dbfind's own packages.
package engine
