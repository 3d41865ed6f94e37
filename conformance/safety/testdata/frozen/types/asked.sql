SELECT * FROM customer WHERE account < 2
SELECT * FROM customer WHERE DBFIND(i_name, 'SM?TH@')
SELECT * FROM customer WHERE DBFIND(i_part, 'MY@')
SELECT * FROM customer WHERE DBFIND(i_bin, '>=20')
SELECT * FROM sale WHERE DBFIND(account, 1, 1)
SELECT * FROM sale WHERE day = '2024-02-29'
SELECT * FROM sale WHERE DBFIND(i_note, '@')
SELECT * FROM numbers WHERE i1 = 32767 AND i3 > 0
SELECT * FROM numbers WHERE e2 = -1.5 AND e4 < 0
SELECT * FROM numbers WHERE b4 = x'00FF4100' AND z4 = 42
SELECT id FROM kinds WHERE t = -128 AND tu = 255
SELECT id FROM kinds WHERE t IS NULL
SELECT id FROM kinds WHERE d < 0
SELECT id FROM kinds WHERE c = 'A B' AND cc = 'ÄRGER'
SELECT id FROM kinds WHERE v LIKE 'a%'
SELECT id FROM kinds WHERE vc LIKE 'stra%'
SELECT id FROM kinds WHERE tx LIKE 'overflows%'
SELECT id FROM kinds WHERE bn = x'010000' AND vb = x'00FF00'
SELECT id FROM kinds WHERE dt = '9999-12-31' AND ts > '2024-01-01'
SELECT * FROM pair WHERE a = 1 AND b > 'x'
SELECT word, id FROM word WHERE word > '' ORDER BY word DESC
SELECT COUNT(*) FROM word WHERE word BETWEEN '4' AND 'd'
