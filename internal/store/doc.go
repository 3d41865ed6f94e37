// Package store keeps records and ordered entries in Pebble, under
// serializable transactions. It is the one package that imports Pebble.
//
// Everything belongs to a Space, whose number opens each key:
//
//	space 'p' page     32 records, by record number / 32
//	space 'o' record   one record too large for its page
//	space 'e' fence    a leaf: the entries from this fence up to the next
//	space 'd' fence    how many those are, and which changes they include
//	space 'j' step     a journal of changes that some leaves do not include yet
//
// A Pebble key for each record or entry would be simpler, but a seek costs more
// than all the rest of a query, and an insert more than all the rest of a load.
// So both are packed, and cached in the form that they are stored in. What the
// cache lacks is read straight from Pebble's tables, where that is sure to be right.
//
// Entries arrive in no order, and rewriting a leaf for each would cost more than
// packing saves. A commit therefore writes its changes side by side to the
// journal, and notes each beside its leaf in memory. A leaf is rewritten when it
// has gathered enough, or when the sweep that frees the journal reaches it.
package store
