BEGIN DATA BASE LIBRARY;
ITEMS: TITLE, X30; TAGS, 2U6; YEAR, I1; PATH, X12;
IITEMS: K-ALL (KEYWORD) = TITLE, TAGS; K-LONG (KEYWORD MINLENGTH 3 STOPWORDS "the") = TITLE;
SETS: NAME: BOOKS, DETAIL; ENTRY: TITLE, TAGS, YEAR; INDEX: K-ALL, K-LONG;
INDEPENDENT: I-SCANS = TITLE, YEAR REFERENCES PATH;
END.
----
INSERT INTO books VALUES ('The red fox', 'TALE', '', 1990), ('Für Elise, no. 25', 'MUSIC', 'RED', 1810), ('A gone fox', '', '', 0);
DELETE FROM books WHERE year = 0;
INSERT INTO i_scans VALUES ('Minutes', 1999, '/a'), ('Manual', 2001, '/b'), ('Manual', 2001, '/c');
CREATE TABLE post (id INT PRIMARY KEY, body TEXT, FULLTEXT words (body), FULLTEXT twin (body));
INSERT INTO post VALUES (1, '東京 ΟΔΟΣ snake_case'), (2, NULL), (3, CONCAT(REPEAT('é', 70), 'a')), (4, CONCAT('cafe', _utf8mb4 X'CC81'));
CREATE UNIQUE INDEPENDENT INDEX links (name VARCHAR(9) NOT NULL) REFERENCES (url TEXT);
INSERT INTO links VALUES ('home', 'https://example.com/'), ('away', NULL);
