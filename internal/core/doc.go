// Package core is the stored database beneath the DB… calls and SQL: the
// catalog, records with their chains and indexes, constraints and the checker.
//
// A [Tx] is one state of the database, which can be searched and, in a writer's
// turn, changed. It checks no user class. A [Caller] begins and ends them.
package core
