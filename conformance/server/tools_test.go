package server

import (
	"testing"

	"github.com/dbfind/dbfind/driver/server"
	"github.com/dbfind/dbfind/internal/check"
)

// These have the forms that Metabase, Grafana and the drivers of Java and Perl send.
func TestWhatReportingToolsAsk(t *testing.T) {
	c := serve(t, openShop(t), server.Config{}).connect(t, "")
	const month = "STR_TO_DATE(CONCAT(DATE_FORMAT(sale.sold, '%Y-%m'), '-01'), '%Y-%m-%d')"
	for _, step := range [][2]string{
		{"SELECT @@session.auto_increment_increment, @@character_set_results, @@lower_case_table_names, @@performance_schema, @@transaction_isolation",
			"1 | utf8mb4 | 2 | 0 | SERIALIZABLE"},
		{"SET character_set_results = NULL, sql_mode = CONCAT(@@sql_mode, ',STRICT_TRANS_TABLES'), @@session.time_zone = 'UTC'", ""},
		{"SET character_set_server = 'utf8mb4', collation_server = 'utf8mb4_unicode_ci'", ""},
		{"SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED", ""},
		{"SELECT @@GLOBAL.time_zone, @@system_time_zone, TIME_FORMAT(TIMEDIFF(NOW(), CONVERT_TZ(NOW(), @@GLOBAL.time_zone, '+00:00')), '%H:%i') AS 'offset'",
			"+00:00 | UTC | 00:00"},
		{"SHOW GLOBAL VARIABLES LIKE 'local_infile'", "local_infile | OFF"},
		{"SELECT DISTINCT table_schema FROM information_schema.tables WHERE table_type != 'SYSTEM VIEW' ORDER BY table_schema", "shop"},
		{`SELECT c.column_name, c.ordinal_position - 1, IF(column_type = 'tinyint(1)', 'BIT', UPPER(c.data_type)), c.column_key = 'PRI'
			FROM information_schema.columns AS c WHERE LOWER(c.table_name) IN ('sample') ORDER BY c.ordinal_position LIMIT 2`,
			"id | 0 | INT | 1\nyes | 1 | BIT | 0"},
		{`SELECT a.table_name, a.column_name, a.referenced_table_name FROM information_schema.key_column_usage AS a
			JOIN information_schema.table_constraints AS b USING (constraint_schema, constraint_name, table_name)
			WHERE b.constraint_type = 'FOREIGN KEY'`, "sale | customer | customer"},
		{"SELECT TRUE AS _ FROM customer WHERE 1 <> 1 LIMIT 0", ""},
		{"SELECT " + month + " AS sold, COUNT(*) FROM sale GROUP BY " + month + " ORDER BY " + month, "2024-01-01 | 1\n2024-02-01 | 2"},
		{"SELECT STR_TO_DATE(CONCAT(YEARWEEK(sold), ' Sunday'), '%X%V %W'), TIMESTAMPDIFF(DAY, sold, '2024-03-01') FROM sale WHERE line = 2", "2024-01-28 | 28"},
		{`SELECT UNIX_TIMESTAMP(sold) DIV 86400 * 86400 AS "time", SUM(amount) FROM sale
			WHERE sold BETWEEN '2024-02-01T00:00:00Z' AND '2024-12-31T00:00:00Z' GROUP BY 1 ORDER BY 1`, "1706745600 | 4.00\n1709164800 | 7.25"},
	} {
		check.Equal(t, cells(t, c, step[0]), step[1])
	}
}
