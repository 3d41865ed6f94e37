CREATE TABLE customer (
  id INT AUTO_INCREMENT PRIMARY KEY,
  name VARCHAR(30) NOT NULL,
  email VARCHAR(40),
  UNIQUE KEY by_email (email),
  KEY by_name (name)
);
CREATE TABLE sale (
  customer INT NOT NULL,
  line SMALLINT NOT NULL,
  amount DECIMAL(8,2) NOT NULL DEFAULT 0,
  sold DATETIME NOT NULL,
  PRIMARY KEY (customer, line),
  CONSTRAINT buyer FOREIGN KEY (customer) REFERENCES customer (id) ON DELETE CASCADE
);
CREATE TABLE sample (
  id INT PRIMARY KEY,
  yes BOOLEAN, tiny TINYINT UNSIGNED, small SMALLINT, medium MEDIUMINT, big BIGINT, huge BIGINT UNSIGNED,
  yr YEAR, bits BIT(10), exact DECIMAL(30,4), single FLOAT, twice DOUBLE,
  day DATE, moment DATETIME(3), stamp TIMESTAMP NULL, clock TIME(6),
  fixed CHAR(4), words VARCHAR(40), essay TEXT, pick ENUM('a','b'), doc JSON,
  code BINARY(2), bytes VARBINARY(20), image BLOB
);
CREATE VIEW takings AS SELECT name, SUM(amount) AS total FROM customer JOIN sale ON customer = id GROUP BY name;

INSERT INTO customer VALUES (1, 'JONES', 'j@example.com'), (2, 'SMITH', NULL), (3, 'Müller 😀', NULL);
INSERT INTO sale VALUES (1, 1, 10.50, '2024-01-31 10:00:00'), (1, 2, 4, '2024-02-01 23:59:59'), (2, 1, 7.25, '2024-02-29 08:30:00');
INSERT INTO sample (id) VALUES (1);
INSERT INTO sample VALUES (2, TRUE, 255, -32768, -8388608, -9223372036854775808, 18446744073709551615,
  2024, 513, -12345678901234567890123456.5, 0.1, 1e-300,
  '2024-02-29', '2024-02-29 23:59:59.5', '2001-02-03 04:05:06', '00:00:01.000001',
  'ab', 'it''s \\ "é"; -- 😀', 'two\nlines', 'b', '{"a": [1, "é"]}',
  X'00FF', X'275C0A1A80', X'');
