package syntax

// storageOptions tune only how MySQL stores a table. Each takes one value.
var storageOptions = []string{
	"ENGINE", "ROW_FORMAT", "KEY_BLOCK_SIZE", "AVG_ROW_LENGTH", "MAX_ROWS", "MIN_ROWS", "CHECKSUM", "COMPRESSION",
	"DELAY_KEY_WRITE", "PACK_KEYS", "PAGE_CHECKSUM", "TRANSACTIONAL", "STATS_AUTO_RECALC", "STATS_PERSISTENT",
	"STATS_SAMPLE_PAGES", "AUTOEXTEND_SIZE", "TABLESPACE", "STORAGE", "DATA DIRECTORY", "INDEX DIRECTORY",
	"ENGINE_ATTRIBUTE", "SECONDARY_ENGINE", "SECONDARY_ENGINE_ATTRIBUTE",
}

// tableOption reads one option, and reports whether there was one.
func (p *parser) tableOption(options *TableOptions) bool {
	p.refuse("WITH SYSTEM VERSIONING")
	p.refuseAs("UNION", "a MERGE table")
	p.refuseAs("CONNECTION", "a FEDERATED table")
	switch {
	case p.acceptOption("AUTO_INCREMENT"):
		options.AutoIncrement = p.unsigned(64)
	case p.acceptOption("COMMENT"):
		options.Comment = new(p.string())
	default:
		return p.charsetOption(options) || p.skipEncryption() || p.skipOption(storageOptions...)
	}
	return true
}

func (p *parser) charsetOption(options *TableOptions) bool {
	start := p.next
	switch p.accept("DEFAULT"); {
	case p.acceptCharsetKeyword():
		p.accept("=")
		options.Charset = p.nameOrString()
	case p.acceptOption("COLLATE"):
		options.Collation = p.nameOrString()
	default:
		p.next = start
	}
	return p.next > start
}

func (p *parser) acceptCharsetKeyword() bool { return p.accept("CHARACTER SET", "CHAR SET", "CHARSET") }

// acceptOption passes the name of an option, and the = that may follow.
func (p *parser) acceptOption(names ...string) bool {
	found := p.accept(names...)
	if found {
		p.accept("=")
	}
	return found
}

// skipOption passes an option that cannot affect a result, with its value.
func (p *parser) skipOption(names ...string) bool {
	if !p.acceptOption(names...) {
		return false
	}
	if p.kind() == numberToken {
		p.next++
	} else {
		p.nameOrString()
	}
	return true
}

// skipEncryption passes the ENCRYPTION='N' of a dump. To ignore 'Y' would mislead.
func (p *parser) skipEncryption() bool {
	at := p.at()
	found := p.acceptOption("ENCRYPTION", "DEFAULT ENCRYPTION")
	if found && p.nameOrString() != "n" {
		unsupported(at, "ENCRYPTION")
	}
	return found
}

// skipAlterMethod passes an option that says how MySQL is to carry out a change.
func (p *parser) skipAlterMethod() bool { return p.skipOption("ALGORITHM", "LOCK") }
