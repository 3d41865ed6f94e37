package syntax

type tokenKind uint8

const (
	endToken      tokenKind = iota // of the statement or of the text
	wordToken                      // a keyword, or a name without quotes
	quotedToken                    // `name`
	stringToken                    // 'text', "text" or N'text'
	numberToken                    // 1, 1.5 or 1e5
	bytesToken                     // X'41', 0x41, b'1' or 0b1
	paramToken                     // ? or :name
	userToken                      // @name
	systemToken                    // @@name
	symbolToken                    // an operator, punctuation, or a stray character
	versionToken                   // the start or the end of /*! … */
	unclosedToken                  // a quote or comment that the text ends in
)

// token is small and free of pointers, because a statement may have millions.
type token struct {
	kind         tokenKind
	opensQuery   bool  // of a parenthesis that holds a query and nothing else
	start, end   int32 // in the text of the statement
	line, column int32
}

func (t token) at() At { return At{Line: int(t.line), Column: int(t.column)} }
