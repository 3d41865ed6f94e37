package main

import (
	"fmt"
	"math/bits"
)

// data is a sample of customers and their sales. Every value follows from a row's number, so none is kept.
type data struct{ sales int }

const (
	salesPerCustomer = 10
	salesPerProduct  = 20
	salesPerDay      = 200
)

func (d data) customers() int { return d.sales / salesPerCustomer }
func (d data) products() int  { return d.sales / salesPerProduct }
func (d data) days() int      { return d.sales / salesPerDay }

// mix is the finalizer of SplitMix64.
func mix(n, salt uint64) uint64 {
	n += salt * 0x9E3779B97F4A7C15
	n = (n ^ n>>30) * 0xBF58476D1CE4E5B9
	n = (n ^ n>>27) * 0x94D049BB133111EB
	return n ^ n>>31
}

// shuffled permutes the numbers of the sales, by a Feistel network that is walked until it lands among them.
// So each value has exactly its share of rows, and those lie anywhere in the set.
func (d data) shuffled(sale int, salt uint64) int {
	half := (bits.Len(uint(d.sales)) + 1) / 2
	mask := uint64(1)<<half - 1
	for n := uint64(sale % d.sales); ; {
		for round := range uint64(4) {
			n = n&mask<<half | (n>>half^mix(n&mask, 4*salt+round))&mask
		}
		if n < uint64(d.sales) {
			return int(n)
		}
	}
}

func letters(n uint64, length int) string {
	text := make([]byte, length)
	for i := range text {
		text[i], n = 'A'+byte(n%26), n/26
	}
	return string(text)
}

func customerName(customer int) string { return letters(mix(uint64(customer), 1), 12) }

func (data) customer(n int) []any {
	return []any{n, customerName(n), "CITY " + letters(mix(uint64(n), 2)%500, 4), int(mix(uint64(n), 3) % 100_000)}
}

// A product's code is two letters and a number, which ten products share.
const productsPerNumber = 10

func productCode(product int) string {
	return fmt.Sprintf("%s%06d", letters(mix(uint64(product/productsPerNumber), 4)%676+uint64(67*(product%productsPerNumber)), 2), product/productsPerNumber)
}

// sale returns the row with a number from 0. Those past the sample repeat its customers, products and days.
func (d data) sale(n int) []any {
	noise := mix(uint64(n), 5)
	return []any{
		n, d.shuffled(n, 1) / salesPerCustomer, productCode(d.shuffled(n, 2) / salesPerProduct), d.shuffled(n, 3) / salesPerDay,
		int(noise%100) + 1, float64(noise>>8%40_000) / 4, "ORDER " + letters(noise>>24, 6),
	}
}

const (
	insertCustomer = "INSERT INTO customer VALUES (?, ?, ?, ?)"
	insertSale     = "INSERT INTO sale VALUES (?, ?, ?, ?, ?, ?, ?)"
)

// sqlSchema has INTEGER keys, which makes them SQLite's row ids.
const sqlSchema = `
CREATE TABLE customer (
	cust_no INTEGER NOT NULL PRIMARY KEY, name VARCHAR(12) NOT NULL, city VARCHAR(12) NOT NULL, credit INTEGER NOT NULL);
CREATE INDEX customer_name ON customer (name);
CREATE TABLE sale (
	sale_no INTEGER NOT NULL PRIMARY KEY, cust_no INTEGER NOT NULL, product VARCHAR(8) NOT NULL, day_no INTEGER NOT NULL,
	quantity INTEGER NOT NULL, price DOUBLE NOT NULL, note VARCHAR(12) NOT NULL);
CREATE INDEX sale_customer ON sale (cust_no);
CREATE INDEX sale_product ON sale (product);
CREATE INDEX sale_day ON sale (day_no)`

// imageSchema has paths, so it also checks each sale's customer and keeps two automatic masters.
const imageSchema = `
BEGIN DATA BASE SHOP;
PASSWORDS:
ITEMS:
	CUST-NO, I2;  NAME, X12;  CITY, X12;  CREDIT, I2;
	SALE-NO, I2;  PRODUCT, X8;  DAY-NO, I2;  QUANTITY, I2;  PRICE, E4;  NOTE, X12;
IITEMS:
	I-NAME = NAME;
SETS:
	NAME: CUSTOMER, MANUAL /INDEXED;     ENTRY: CUST-NO(1), NAME, CITY, CREDIT;  INDEX: I-NAME;  CAPACITY: 1000000;
	NAME: PRODUCTS, AUTOMATIC /INDEXED;  ENTRY: PRODUCT(1);  CAPACITY: 1000000;
	NAME: DAYS, AUTOMATIC /INDEXED;      ENTRY: DAY-NO(1);   CAPACITY: 1000000;
	NAME: SALE, DETAIL;
		ENTRY: SALE-NO, CUST-NO(CUSTOMER), PRODUCT(PRODUCTS), DAY-NO(DAYS), QUANTITY, PRICE, NOTE;
		CAPACITY: 20000000;
END.`

// imageKey adds what the schema language cannot say.
const imageKey = "CREATE UNIQUE INDEX sale_key ON sale (sale_no)"
