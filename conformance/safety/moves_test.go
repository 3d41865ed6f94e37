package safety

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

const ordersSchema = `BEGIN DATA BASE ORDERS;
ITEMS: ACCOUNT, I2; NAME, X20; DAY, Z4; AMOUNT, P8; REMARK, X120;
IITEMS: I-NAME = NAME; I-REMARK (EMPTY) = REMARK; K-REMARK (KEYWORD MINLENGTH 6) = REMARK;
SETS:
  NAME: CUSTOMER, MANUAL /INDEXED; ENTRY: ACCOUNT(1), NAME; INDEX: I-NAME; CAPACITY: 10;
  NAME: DAYS, AUTOMATIC; ENTRY: DAY(1); CAPACITY: 10;
  NAME: SALE, DETAIL; ENTRY: ACCOUNT(!CUSTOMER(AMOUNT)), DAY(DAYS), AMOUNT, REMARK; INDEX: I-REMARK, K-REMARK; CAPACITY: 10;
INDEPENDENT: I-FILES = NAME, DAY REFERENCES REMARK;
END.`

// opening is the first step of every workload.
var opening = []string{
	ordersSchema,
	"CREATE TABLE progress (steps INT); INSERT INTO progress VALUES (0)",
	"CREATE TABLE note (id INT PRIMARY KEY AUTO_INCREMENT, topic INT, title VARCHAR(400), body TEXT, KEY (title))",
	"INSERT INTO customer VALUES (0, 'JONES'), (1, 'SMITH'), (2, 'SMYTHE'), (3, 'MÜLLER')",
}

// author writes statements that succeed whatever the rows are.
type author struct {
	*rand.Rand
	defined map[string]bool
}

// moves are what the further steps are made of. A new kind of index or statement needs only a line here.
var moves = []func(*author) string{
	func(a *author) string { return a.notes(1 + a.IntN(5)) },
	func(a *author) string { return a.notes(40) },
	(*author).spillingNotes,
	func(a *author) string { return a.sales(1 + a.IntN(5)) },
	func(a *author) string { return a.sales(150) },
	func(a *author) string {
		return fmt.Sprintf("UPDATE note SET title = REVERSE(title) WHERE topic %% 4 = %d", a.IntN(4))
	},
	func(a *author) string {
		return fmt.Sprintf("DELETE FROM note WHERE id %% 2 = %d OR topic < 5", a.IntN(2))
	},
	func(a *author) string {
		return fmt.Sprintf("UPDATE sale SET day = %d, amount = amount + 1 WHERE account = %d", a.IntN(40), a.IntN(4))
	},
	func(a *author) string { return fmt.Sprintf("DELETE FROM sale WHERE day <= %d", a.IntN(40)) },
	(*author).undoneSpill,
	func(a *author) string {
		return a.toggle("CREATE FULLTEXT INDEX words ON note (title) MINLENGTH 12", "DROP INDEX words ON note")
	},
	func(a *author) string {
		return fmt.Sprintf("UPDATE sale SET remark = REVERSE(remark) WHERE DBFIND(k_remark, '%c@', 12)", 'a'+a.IntN(20))
	},
	func(a *author) string {
		return fmt.Sprintf("DELETE FROM i_files WHERE DBFIND(i_files, '<=%c@'); INSERT INTO i_files VALUES %s", 'a'+a.IntN(20),
			rows(30, func() string { return fmt.Sprintf("'%s', %d, '%s'", a.words(20), a.IntN(40), a.words(60)) }))
	},
	func(a *author) string {
		return a.toggle("CREATE INDEX by_topic ON note (topic DESC, title)", "DROP INDEX by_topic ON note")
	},
	func(a *author) string {
		return a.toggle("ALTER TABLE note ADD COLUMN rating INT NOT NULL DEFAULT 3", "ALTER TABLE note DROP COLUMN rating")
	},
	func(a *author) string {
		return a.toggle("CREATE TABLE archive (KEY (remark)) AS SELECT day, remark FROM sale", "DROP TABLE archive")
	},
}

func (a *author) toggle(define, drop string) string {
	if a.defined[define] = !a.defined[define]; a.defined[define] {
		return define
	}
	return drop
}

func (a *author) words(bytes int) string {
	text := make([]byte, bytes)
	for i := range text {
		text[i] = "abcdefghijklmnopqrst   "[a.IntN(23)]
	}
	return string(text)
}

func rows(n int, row func() string) string {
	all := make([]string, n)
	for i := range all {
		all[i] = "(" + row() + ")"
	}
	return strings.Join(all, ", ")
}

// notes has a body now and then that overflows its page.
func (a *author) notes(n int) string {
	return "INSERT INTO note (topic, title, body) VALUES " + rows(n, func() string {
		return fmt.Sprintf("%d, '%s', '%s'", a.IntN(50), a.words(100+a.IntN(300)), a.words([]int{0, 0, 0, 20, 20, 20, 20, 1500}[a.IntN(8)]))
	})
}

func (a *author) spillingNotes() string { return a.notes(170) }

func (a *author) undoneSpill() string {
	return "SAVEPOINT s; DELETE FROM sale WHERE account = 1; " + a.spillingNotes() + "; ROLLBACK TO s"
}

func (a *author) sales(n int) string {
	return "INSERT INTO sale VALUES " + rows(n, func() string {
		return fmt.Sprintf("%d, %d, %d, '%s'", a.IntN(4), a.IntN(40), a.IntN(1000), a.words(a.IntN(2)*120))
	})
}
