CREATE DATABASE `first name` COLLATE utf8mb4_general_ci;
.charset roman8
BEGIN DATA BASE DEPOT, LANGUAGE: GERMAN;
PASSWORDS: 5 Clerk;
ITEMS: PART#, X4; NAME, X8; BIN, K1; MOVED-ON, Z8; COUNT, Z4; PRICES, 2P8; WEIGHT, R4; VOLUME, E2; COST, J2 (/5); SPARE, I1; A-B, I1; A/B, I1;
IITEMS: I-NAME (EMPTY) = NAME:2.4; I-GONE = NAME;
SETS:
  NAME: MOVES, DETAIL (5/); ENTRY: BIN(BINS), PART#(!PARTS(MOVED-ON)), MOVED-ON, COUNT, SPARE, A-B, A/B; CAPACITY: 500, 100, 10%;
  NAME: PARTS, MANUAL /INDEXED (5/), DISC1; ENTRY: PART#(1), NAME, PRICES, WEIGHT, VOLUME, COST; INDEX: I-NAME, I-GONE;
  NAME: BINS, AUTOMATIC; ENTRY: BIN(1);
END.
.flags btreemode1=on wildcard=; ciupdate=on
ALTER TABLE moves ALTER COLUMN moved_on SET DATE FORMAT 'YYYYMMDD', DROP COLUMN spare, ALTER COLUMN `count` SET DEFAULT 7;
ALTER TABLE parts ALTER COLUMN prices SET DECIMALS 2, DROP INDEX i_gone, COMMENT 'it''s\nhere';
ALTER TABLE parts ADD COLUMN note VARCHAR(9) COLLATE utf8mb4_bin AFTER prices, CHANGE cost outlay DECIMAL(6,1), ADD UNIQUE KEY by_note (note DESC);
ALTER TABLE moves ADD COLUMN id INT AUTO_INCREMENT FIRST, ADD PRIMARY KEY (id), ADD CHECK (`count` < 100);
RENAME TABLE parts TO `the ``parts``; --`;
CREATE TABLE child (id INT AUTO_INCREMENT PRIMARY KEY, boss INT, move INT, at DATETIME DEFAULT CURRENT_TIMESTAMP, f DOUBLE,
  FOREIGN KEY (boss) REFERENCES child (id) ON DELETE CASCADE, FOREIGN KEY (move) REFERENCES moves (id)) AUTO_INCREMENT = 50;
ALTER TABLE moves ADD COLUMN who INT, ADD FOREIGN KEY (who) REFERENCES child (id);
CREATE VIEW upper_view AS SELECT 1 AS id;
CREATE VIEW lower_view (id) AS SELECT id FROM child -- a comment
;
CREATE OR REPLACE VIEW upper_view AS SELECT id FROM lower_view;

INSERT INTO `the ``parts``; --` VALUES ('A1', 'Müller', 1.5, -2, '''; DROP', 1.25, 0.1, 3.5);
-- Bytes that no SQL value gives: unsigned and unfilled decimals, all of an R4, an infinity, and no date.
.entry "PARTS" "B2  " "\x1b[2J\xff\x00  " "\x00\x00\x04\x2f" "\x00\x00\x00\x00" NULL "\x40\x00\x00\x00\x00\x00\x00\x01" "\x7f\x80\x00\x00" NULL
INSERT INTO moves (bin, part#, moved_on) VALUES (3, 'A1', '2024-02-29'), (1, 'A1', NULL);
.entry "moves" "\x00\x00\x00\x09" "\x00\x03" "B2  " "99999999" "0042" "\x00\x00" "\x00\x00" NULL
SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO';
INSERT INTO child (id, move, f) VALUES (0, 9, 1e300), (1, NULL, NULL), (2, NULL, 0.1);
.entry "child" "\x00\x00\x00\x03" NULL NULL NULL "\x80\x00\x00\x00\x00\x00\x00\x00"
UPDATE child SET boss = 2 WHERE id = 1;
