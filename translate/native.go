package translate

import "github.com/dbfind/dbfind/index"

// Native is the argument of SQL's DBFIND().
type Native = index.Native

// Term is one value of a Native.
type Term = index.Term

// Describe returns the argument of a call as SQL that DBFIND() takes.
func Describe(x *index.Index, call Call) string { return x.Describe(call.Mode, call.Argument) }
