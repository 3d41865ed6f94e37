// Package syntax reads MySQL's dialect of SQL into a tree. A statement is
// understood whole or refused with its position: no clause that could affect
// its result is ignored.
//
// The trees of SELECT, INSERT, UPDATE and DELETE come from xwb1989/sqlparser.
// That library misreads some valid text and lacks much of MySQL 8, so it never
// sees what the user wrote. A statement takes three steps:
//
//	lexer       SELECT a, CAST(b AS DOUBLE) / 2 FROM stock#, bin WHERE status = ? AND NOT c
//	outline     select :v , :v / :v from t , t where :v = :v and not :v
//	converter   the library's tree of the outline, with each placeholder filled in
//
// The parser reads operands and tables itself, and leaves a placeholder in the
// outline for each. The library arranges them into operators, joins and
// clauses. The converter then takes the placeholders back in order, and fails
// if one is left over. All other statements are read by the parser alone.
package syntax
