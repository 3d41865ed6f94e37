CREATE TABLE entries (
  tiny TINYINT, flag BOOLEAN, medium MEDIUMINT UNSIGNED, big BIGINT, bits BIT(9), yr YEAR, exact DECIMAL(65,30), money DECIMAL(8,3),
  single FLOAT, dbl DOUBLE, fixed CHAR(5), `Odd "Name", too` VARCHAR(40), story TEXT, raw BINARY(2), blobby BLOB, size ENUM('s', 'M'),
  doc JSON, day DATE, moment DATETIME(6), stamp TIMESTAMP(3) NULL, clock TIME(6));
CREATE TABLE lone (name VARCHAR(9));
-- rows
INSERT INTO entries VALUES
(-128, TRUE, 16777215, -9223372036854775808, 511, 2155, -12345678901234567890123456789012345.123456789012345678901234567890, 1.234,
  0.1, 0.30000000000000004, 'é', ' padded ', 'two\r\nlines\n', X'0001', X'', 'M',
  '{"a": [1, 2.50]}', '1899-12-31', '2024-02-29 23:59:59.999999', '2024-02-29 12:00:00.001', '23:59:59.000001'),
(0, FALSE, 0, 0, 0, 0, 0, -1000, 7.038531e-26, -1e-300, '', '', ' ', X'FFFE', X'0A0D00', 's',
  '"text"', '1900-03-01', '0000-01-01 00:00:00', '9999-12-31 23:59:59.999', '00:00:00'),
(1, NULL, 1, 1, 1, 1, 1, 1, 1, 1, '\\N', '-1+cmd|''/c calc''!A0', '@x', NULL, NULL, NULL, 'null', '2021-03-04', '2021-03-04', '1900-03-01', '12:30:00.5'),
(2, NULL, 2, 2, 2, 2, 2, 2, 2, 2, 'NULL', '''=guarded', '  =blank first', NULL, NULL, NULL, ' [\n1]', NULL, NULL, NULL, NULL);
INSERT INTO entries () VALUES ();
INSERT INTO lone VALUES (NULL), (''), ('a;b'), ('name'), (' '), ('1,5'), ('x|y');
