package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"time"
)

const (
	vocabulary      = 50_000
	wordsPerArticle = 12
	// Each city, each year and each start of a name has one article in a hundred.
	shares = 100
)

func word(rank int) string {
	return strings.ToLower(letters(uint64(rank), 4) + letters(mix(uint64(rank), 6), rank%4))
}

func city(n int) string      { return "CITY " + letters(uint64(n), 2) }
func nameStart(n int) string { return letters(uint64(n), 2) }

// article has a text whose words follow Zipf's law: that of rank r is in about 1.1/r of all articles.
func (d data) article(n int) []any {
	words := make([]string, wordsPerArticle)
	for i := range words {
		fraction := float64(mix(uint64(n*wordsPerArticle+i), 7)>>11) / (1 << 53)
		words[i] = word(int(math.Pow(vocabulary, fraction)))
	}
	name := nameStart(d.shuffled(n, 2)%shares) + letters(mix(uint64(n), 8), 8)
	return []any{n, city(d.shuffled(n, 1) % shares), name, d.shuffled(n, 3) % shares, strings.Join(words, " ")}
}

const (
	articleTable = `
CREATE TABLE article (id INTEGER NOT NULL PRIMARY KEY, city VARCHAR(8) NOT NULL, name VARCHAR(10) NOT NULL, year INTEGER NOT NULL, body TEXT NOT NULL);
CREATE INDEX article_city ON article (city);
CREATE INDEX article_name ON article (name);
CREATE INDEX article_year ON article (year)`

	articleSet = `
BEGIN DATA BASE NEWS;
ITEMS: ID, I2;  CITY, X8;  NAME, X10;  YEAR, I2;  BODY, X96;
IITEMS: I-CITY = CITY;  I-NAME = NAME;  I-YEAR = YEAR;
SETS: NAME: ARTICLE, MANUAL;  ENTRY: ID(0), CITY, NAME, YEAR, BODY;  INDEX: I-CITY, I-NAME, I-YEAR;
END.`

	ourWords = "CREATE FULLTEXT INDEX words ON article (body)"
	// FTS5 is at its fastest with all its segments merged into one.
	sqliteWords = `
CREATE VIRTUAL TABLE words USING fts5 (body, content = 'article', content_rowid = 'id');
INSERT INTO words (words) VALUES ('rebuild');
INSERT INTO words (words) VALUES ('optimize')`
)

const (
	ourMatch    = " FROM article WHERE MATCH (body) AGAINST (CONCAT('+', ?, ' +', ?) IN BOOLEAN MODE)"
	sqliteMatch = " FROM words WHERE words MATCH ? || ' ' || ?"
)

func searches() []query {
	ranks := func(first, second int) func(*rand.Rand) []any {
		return func(r *rand.Rand) []any { return []any{word(first + r.IntN(first)), word(second + r.IntN(second))} }
	}
	return []query{
		{name: "Two words, each in 1%: the rows", sql: "SELECT id, body" + ourMatch,
			columns: "is", target: 1, repeats: 100, args: ranks(60, 120)},
		{name: "Two words, each in 5%: the ids", sql: "SELECT id" + ourMatch,
			columns: "i", target: 1, repeats: 30, args: ranks(10, 20)},
		{name: "Two words, each in 5%: the count", sql: "SELECT COUNT(*)" + ourMatch,
			columns: "i", target: 1, repeats: 30, args: ranks(10, 20)},
		{name: "Two words, in 25% and 0.03%: the ids", sql: "SELECT id" + ourMatch,
			columns: "i", target: 1, repeats: 300, args: ranks(2, 2500)},
		{name: "Two words, each in 0.1%: the count", sql: "SELECT COUNT(*)" + ourMatch,
			columns: "i", target: 1, repeats: 1000, args: ranks(600, 1200)},
		{name: "city = ? AND year = ?, each 1%", sql: "SELECT * FROM article WHERE city = ? AND year = ?", columns: "issis", target: 3, repeats: 30,
			args: func(r *rand.Rand) []any { return []any{city(r.IntN(shares)), r.IntN(shares)} }},
		{name: "city = ? AND name LIKE ?, each 1%", sql: "SELECT * FROM article WHERE city = ? AND name LIKE ?", columns: "issis", target: 3, repeats: 30,
			args: func(r *rand.Rand) []any { return []any{city(r.IntN(shares)), nameStart(r.IntN(shares)) + "%"} }},
	}
}

// on returns the query in the words of a contestant.
func (q query) on(c *contestant) *query {
	if columns, matches := strings.CutSuffix(q.sql, ourMatch); matches && !c.ours {
		q.sql = strings.Replace(columns, "id", "rowid", 1) + sqliteMatch
	}
	return &q
}

// loadArticles returns the time that the index of words took.
func (c *contestant) loadArticles(d data) (time.Duration, error) {
	table, words := articleTable, ourWords
	if c.schema[0] == imageSchema {
		table = articleSet
	}
	if !c.ours {
		if _, err := c.db.Exec("CREATE VIRTUAL TABLE trial USING fts5 (a); DROP TABLE trial"); err != nil {
			return 0, fmt.Errorf("%w; build with -tags sqlite_fts5", err)
		}
		words = sqliteWords
	}
	if _, err := c.db.Exec(table); err != nil {
		return 0, err
	}
	if _, err := c.insertAll("INSERT INTO article VALUES (?, ?, ?, ?, ?)", d.sales, d.article); err != nil {
		return 0, err
	}
	start := time.Now()
	_, err := c.db.Exec(words)
	took := time.Since(start)
	if err == nil && !c.ours {
		_, err = c.db.Exec("ANALYZE; PRAGMA wal_checkpoint(TRUNCATE)")
	}
	return took, err
}

// runSearches times keyword search, and conditions on two indexes, in a set of articles.
func (r *race) runSearches() (string, error) {
	notes := ""
	for _, c := range r.contestants {
		took, err := c.loadArticles(r.data)
		if err != nil {
			return "", c.blame(err)
		}
		notes += fmt.Sprintf("%s indexes the words in %s.\n", c.name, showTime(took))
	}
	var results []result
	for _, q := range searches() {
		if r.only.MatchString(q.name) {
			one, err := r.read(&q, false)
			if results = append(results, one); err != nil {
				return "", err
			}
		}
	}
	sizes, err := r.closeAll()
	return r.table("Searching", results) + notes + sizes, err
}
