package syntax

// unsupportedStatements are valid in MySQL or in its client.
var unsupportedStatements = []string{
	"ANALYZE", "BINLOG", "CACHE INDEX", "CALL", "CHANGE", "CHECK TABLE", "CHECKSUM TABLE", "CLONE", "DEALLOCATE",
	"DECLARE", "DELIMITER", "EXECUTE", "FLUSH", "GET DIAGNOSTICS", "GRANT", "HANDLER", "HELP", "IMPORT TABLE",
	"INSTALL", "LOAD DATA", "LOAD INDEX", "LOAD XML", "LOCK INSTANCE", "MERGE", "OPTIMIZE", "PREPARE",
	"PURGE", "RENAME USER", "REPAIR", "RESET", "RESIGNAL", "RESTART", "REVOKE", "SHUTDOWN", "SIGNAL", "SOURCE",
	"START REPLICA", "START SLAVE", "STOP", "UNINSTALL", "UNLOCK INSTANCE", "XA",
}

func (p *parser) statement() Statement {
	if p.seesExplainable() {
		return p.explainable()
	}
	at := p.at()
	switch p.which("CREATE", "ALTER", "DROP", "RENAME TABLE", "RENAME TABLES", "TRUNCATE", "BEGIN",
		"START TRANSACTION", "COMMIT", "ROLLBACK", "SAVEPOINT", "RELEASE", "SET", "SHOW", "EXPLAIN", "DESCRIBE",
		"DESC", "USE", "DO", "KILL", "BACKUP", "LOCK TABLES", "LOCK TABLE", "UNLOCK TABLES", "UNLOCK TABLE") {
	case "CREATE":
		return p.create(at)
	case "ALTER":
		return p.alter(at)
	case "DROP":
		return p.drop(at)
	case "RENAME TABLE", "RENAME TABLES":
		return p.renameTables(at)
	case "TRUNCATE":
		p.accept("TABLE")
		return &Truncate{at, p.tableName()}
	case "BEGIN":
		p.accept("WORK")
		return &Begin{At: at}
	case "START TRANSACTION":
		return p.startTransaction(at)
	case "COMMIT":
		p.accept("WORK")
		p.transactionEnd()
		return &Commit{at}
	case "ROLLBACK":
		return p.rollback(at)
	case "SAVEPOINT":
		return &Savepoint{At: at, Name: p.name().Text}
	case "RELEASE":
		p.expect("SAVEPOINT")
		return &Savepoint{At: at, Name: p.name().Text, Release: true}
	case "SET":
		return p.set(at)
	case "SHOW":
		return p.show(at)
	case "EXPLAIN", "DESCRIBE", "DESC":
		return p.explain(at)
	case "USE":
		return &Use{at, p.name().Text}
	case "DO":
		return &Do{at, list(p, p.expr)}
	case "KILL":
		return &Kill{At: at, Query: p.which("QUERY", "CONNECTION") == "QUERY", Connection: p.expr()}
	case "BACKUP":
		p.expect("TO")
		return &Backup{at, p.stringOrParam()}
	case "LOCK TABLES", "LOCK TABLE":
		lock := &LockTables{At: at}
		lock.Tables = list(p, func() TableName { return p.lockedTable(lock) })
		return lock
	case "UNLOCK TABLES", "UNLOCK TABLE":
		return &LockTables{At: at}
	}
	p.refuse(unsupportedStatements...)
	p.expected("a statement, such as SELECT")
	return nil
}

func (p *parser) seesExplainable() bool {
	return p.seesQuery() || p.sees("INSERT", "UPDATE", "DELETE", "REPLACE", "(")
}

func (p *parser) explain(at At) Statement {
	analyze := p.accept("ANALYZE")
	p.refuse("FOR CONNECTION")
	if !p.accept("FORMAT = TRADITIONAL", "EXTENDED") {
		p.refuseAs("FORMAT =", "an EXPLAIN format other than TRADITIONAL")
	}
	if p.seesExplainable() {
		return &Explain{at, analyze, p.explainable()}
	}
	if analyze || !p.seesName() {
		p.expected("a query, INSERT, UPDATE or DELETE")
	}
	describe := &Show{At: at, What: "COLUMNS", Table: p.tableName()}
	if p.seesName() {
		column := p.name()
		describe.Like = textLiteral(column.At, column.Text)
	} else if p.kind() == stringToken {
		describe.Like = p.stringOrParam()
	}
	return describe
}

func (p *parser) startTransaction(at At) *Begin {
	begin := &Begin{At: at}
	for more := p.kind() != endToken; more; more = p.accept(",") {
		switch p.expect("READ ONLY", "READ WRITE", "WITH CONSISTENT SNAPSHOT") {
		case "READ ONLY":
			begin.ReadOnly = true
		case "WITH CONSISTENT SNAPSHOT":
			begin.Snapshot = true
		}
	}
	return begin
}

func (p *parser) rollback(at At) *Rollback {
	if p.accept("WORK"); p.accept("TO SAVEPOINT", "TO") {
		return &Rollback{at, p.name().Text}
	}
	p.transactionEnd()
	return &Rollback{At: at}
}

func (p *parser) transactionEnd() {
	p.accept("AND NO CHAIN")
	p.accept("NO RELEASE")
	p.refuse("AND CHAIN", "RELEASE")
}

func (p *parser) lockedTable(lock *LockTables) TableName {
	table := p.tableName()
	if !p.sees("READ", "WRITE", "LOW_PRIORITY") {
		p.alias()
	}
	p.accept("LOW_PRIORITY")
	if p.expect("READ", "WRITE") == "READ" {
		p.accept("LOCAL")
	} else {
		lock.Write = true
	}
	return table
}
