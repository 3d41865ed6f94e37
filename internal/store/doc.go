// Package store keeps records and ordered entries in Pebble, under
// serializable transactions. It is the one package that imports Pebble.
//
// Everything belongs to a Space, whose number opens each key:
//
//	space 'p' page     32 records, by record number / 32
//	space 'o' record   one record too large for its page
//	space 'e' entry    one entry of an index, with an empty value
//	space 'c' fence    how many entries lie between the fence before and this one
//	space 'd'          the same for the entries after the last fence
//
// Records are paged, and pages cached, because a Pebble seek for each fetched
// row costs more than all the rest of a query. Entries are not: their keys
// arrive in no order, and rewriting a block for each would cost a load more
// than it saved a search. The fences count them instead.
package store
