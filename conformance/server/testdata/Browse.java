import java.math.BigDecimal;
import java.sql.*;
import java.util.*;

/** Prints what a JDBC tool sees of the shop. The arguments are a URL, a user and a password. */
public class Browse {
    static void print(String title, ResultSet rows, String... columns) throws SQLException {
        System.out.println("# " + title);
        while (rows.next()) {
            StringJoiner line = new StringJoiner(" | ");
            for (String column : columns) {
                line.add(rows.getString(column));
            }
            System.out.println(line);
        }
    }

    static void printTypes(ResultSet row) throws SQLException {
        ResultSetMetaData m = row.getMetaData();
        row.next();
        for (int i = 1; i <= m.getColumnCount(); i++) {
            Object v = row.getObject(i);
            String text = v instanceof byte[] ? Arrays.toString((byte[]) v) : v instanceof Double ? v.toString() : row.getString(i);
            System.out.println(m.getColumnLabel(i) + " " + JDBCType.valueOf(m.getColumnType(i)) + " " + text);
        }
    }

    public static void main(String[] args) throws Exception {
        try (Connection c = DriverManager.getConnection(args[0], args[1], args[2])) {
            DatabaseMetaData m = c.getMetaData();
            System.out.println(m.getDatabaseProductVersion() + " " + c.getCatalog() + " " + c.isValid(60));
            print("catalogs", m.getCatalogs(), "TABLE_CAT");
            print("tables", m.getTables("shop", null, "%", new String[] {"TABLE", "VIEW"}), "TABLE_NAME", "TABLE_TYPE");
            for (String table : List.of("customer", "sale", "takings")) {
                print("columns of " + table, m.getColumns("shop", null, table, "%"),
                    "COLUMN_NAME", "DATA_TYPE", "TYPE_NAME", "COLUMN_SIZE", "DECIMAL_DIGITS", "IS_NULLABLE", "COLUMN_DEF", "IS_AUTOINCREMENT");
            }
            print("primary key", m.getPrimaryKeys("shop", null, "sale"), "COLUMN_NAME", "KEY_SEQ", "PK_NAME");
            String[] key = {"FK_NAME", "FKTABLE_NAME", "FKCOLUMN_NAME", "PKTABLE_NAME", "PKCOLUMN_NAME", "DELETE_RULE"};
            print("imported keys", m.getImportedKeys("shop", null, "sale"), key);
            print("exported keys", m.getExportedKeys("shop", null, "customer"), key);
            print("cross reference", m.getCrossReference("shop", null, "customer", "shop", null, "sale"), key);
            print("indexes", m.getIndexInfo("shop", null, "customer", false, true), "INDEX_NAME", "COLUMN_NAME", "NON_UNIQUE", "ASC_OR_DESC");
            print("row identifier", m.getBestRowIdentifier("shop", null, "customer", 0, false), "COLUMN_NAME");
            print("procedures", m.getProcedures("shop", null, "%"), "PROCEDURE_NAME");
            print("functions", m.getFunctions("shop", null, "%"), "FUNCTION_NAME");
            print("privileges", m.getTablePrivileges("shop", null, "%"), "PRIVILEGE");

            System.out.println("# types");
            PreparedStatement sample = c.prepareStatement("SELECT * FROM sample WHERE id = ?");
            sample.setInt(1, 2);
            printTypes(sample.executeQuery());

            PreparedStatement sales = c.prepareStatement("SELECT line FROM sale WHERE amount > ? AND sold >= ? ORDER BY amount");
            sales.setTimestamp(2, Timestamp.valueOf("2024-01-01 00:00:00.25"));
            for (String least : List.of("10.49", "3.99")) {
                sales.setBigDecimal(1, new BigDecimal(least));
                print("sales above " + least, sales.executeQuery(), "line");
            }

            Statement s = c.createStatement();
            s.setMaxRows(1);
            print("one row", s.executeQuery("SELECT name FROM customer ORDER BY id"), "name");
            s.setMaxRows(0);
            s.setQueryTimeout(1);
            try {
                s.executeQuery("SELECT SLEEP(600)");
            } catch (SQLException e) {
                System.out.println("# timeout\n" + e.getErrorCode());
            }

            c.setAutoCommit(false);
            PreparedStatement insert = c.prepareStatement("INSERT INTO customer (id, name) VALUES (?, ?)");
            for (int id : new int[] {10, 11}) {
                insert.setInt(1, id);
                insert.setString(2, "é" + id);
                insert.addBatch();
            }
            insert.executeBatch();
            print("in a transaction", c.createStatement().executeQuery("SELECT name FROM customer WHERE id > 9"), "name");
            c.rollback();
            print("rolled back", c.createStatement().executeQuery("SELECT name FROM customer WHERE id > 9"), "name");
        }
    }
}
