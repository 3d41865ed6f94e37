SELECT title FROM books WHERE DBFIND(k_all, 'red', 12)
SELECT title FROM books WHERE DBFIND(k_all, 'FÜR 20:30 mus@', 12)
SELECT title FROM books WHERE DBFIND(k_long, 'the fox', 12)
SELECT id FROM post WHERE MATCH (body) AGAINST ('+東京 +οδος +snake_case' IN BOOLEAN MODE)
SELECT id FROM post WHERE DBFIND(twin, 'é@a', 12)
SELECT id FROM post WHERE DBFIND(words, 'café', 12)
SELECT path FROM i_scans WHERE DBFIND(i_scans, 'M@')
SELECT url FROM links WHERE name = 'home'
