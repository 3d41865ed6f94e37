SELECT name FROM names WHERE name LIKE 'MÜ%'
SELECT name FROM names ORDER BY name DESC
