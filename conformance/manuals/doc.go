// Package manuals runs the examples and table rows of the manuals that dbfind
// follows: TurboIMAGE's B-trees, Eloquence's TPI, Revelation's BTREE.READ and
// FirstBase's B-tree. It has only tests.
//
// The files in testdata are lists of searches:
//
//	index X4 I1       what follows searches an index item with these segments
//	btree X8          or a master's key that has a B-tree, and the detail below it
//	hashed X8         or the same without a B-tree
//	flags on *        with BTREEMODE1 stored as on or off, and this wildcard
//
//	find 1 "GOLD@"    a mode, and the argument's bytes as a Go string
//	  yes "GOLD"      entries that must come, in this order; | separates segments
//	  no "GOL"        entries that must not
//	  uncounted       the status gives 2^31-1 in place of the count
//	  fails -31       the condition, where it is not 0
//
// Each search runs on a new database that holds its entries, through the calls
// in both directions, and through SQL's DBFIND().
package manuals
