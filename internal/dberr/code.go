package dberr

// Code is an error number of MySQL.
type Code uint16

// The numbers in use.
const (
	DatabaseExists      Code = 1007
	NoDatabaseToDrop    Code = 1008
	InUse               Code = 1015
	CannotOpen          Code = 1016
	Storage             Code = 1030
	AccessDenied        Code = 1045
	NullRefused         Code = 1048
	UnknownDatabase     Code = 1049
	TableExists         Code = 1050
	NoTableToDrop       Code = 1051
	AmbiguousColumn     Code = 1052
	Closed              Code = 1053
	UnknownColumn       Code = 1054
	NotGrouped          Code = 1055
	NameTooLong         Code = 1059
	DuplicateColumn     Code = 1060
	DuplicateIndex      Code = 1061
	DuplicateKey        Code = 1062
	BadColumnSpec       Code = 1063
	Syntax              Code = 1064
	BadDefault          Code = 1067
	TwoPrimaryKeys      Code = 1068
	TooManyKeyParts     Code = 1070
	KeyTooLong          Code = 1071
	UnknownKeyColumn    Code = 1072
	ColumnTooLong       Code = 1074
	BadAutoIncrement    Code = 1075
	BadDefinition       Code = 1089
	LastColumn          Code = 1090
	NothingToDrop       Code = 1091
	Internal            Code = 1105
	ColumnTwice         Code = 1110
	MisplacedGroup      Code = 1111
	SetFull             Code = 1114
	UnknownCharset      Code = 1115
	TooManyColumns      Code = 1117
	ValueCount          Code = 1136
	NullInColumn        Code = 1138
	UnknownTable        Code = 1146
	UnknownIndex        Code = 1176
	TransactionState    Code = 1179
	TooLarge            Code = 1197
	LockTimeout         Code = 1205
	BadArgument         Code = 1210
	BadOption           Code = 1231
	Unsupported         Code = 1235
	ForeignKeyShape     Code = 1239
	CollationMismatch   Code = 1253
	OutOfRange          Code = 1264
	UnknownCollation    Code = 1273
	BadIndexName        Code = 1280
	BadKeywordColumn    Code = 1283
	NotWritable         Code = 1288
	DuplicateMember     Code = 1291
	BadValue            Code = 1292
	BadOnUpdate         Code = 1294
	DoesNotExist        Code = 1305
	WrongObject         Code = 1347
	NoDefault           Code = 1364
	BadText             Code = 1366
	TooLong             Code = 1406
	ScaleTooBig         Code = 1425
	PrecisionTooBig     Code = 1426
	ScaleAbovePrecision Code = 1427
	StillReferenced     Code = 1451
	NoParent            Code = 1452
	IndexNeeded         Code = 1553
	ArgumentCount       Code = 1582
	Overflow            Code = 1690
	TruncateReferenced  Code = 1701
	ReadOnly            Code = 1792
	BadForeignKey       Code = 1822
	NoParentTable       Code = 1824
	DuplicateForeignKey Code = 1826
	ColumnInForeignKey  Code = 1828
	ColumnIsReferenced  Code = 1829
	SetNullRefused      Code = 1830
	BadJSON             Code = 3140
	TableReferenced     Code = 3730
	NoParentColumn      Code = 3734
	DuplicateCheck      Code = 3822
	UnknownConstraint   Code = 3940
	ColumnInCheck       Code = 3959
)

// The numbers of queries.
const (
	DuplicateAlias   Code = 1066
	TooManyTables    Code = 1116
	TableDenied      Code = 1142
	ColumnDenied     Code = 1143
	UnknownVariable  Code = 1193
	UnequalArms      Code = 1222
	ReadOnlyVariable Code = 1238
	OperandColumns   Code = 1241
	SubqueryRows     Code = 1242
	NoMember         Code = 1265
	ColumnListLength Code = 1353
	TimeExceeded     Code = 3024
	OrderNotDistinct Code = 3065
	BadRecursion     Code = 3573
	BadWindow        Code = 3593
	RecursionLimit   Code = 3636
	Deadlock         Code = 1213
	Interrupted      Code = 1317
	CheckViolated    Code = 3819
)

// The numbers of the server.
const (
	TooManyConnections Code = 1040
	UnknownCommand     Code = 1047
	UnknownConnection  Code = 1094
	PacketTooLarge     Code = 1153
	UnknownStatement   Code = 1243
	TooManyParams      Code = 1390
	TooManyStatements  Code = 1461
	MalformedPacket    Code = 1835
	TLSRequired        Code = 3159
	IdleTooLong        Code = 4031
)

func (c Code) state() string {
	switch c {
	case TooManyConnections:
		return "08004"
	case TooManyStatements:
		return "42000"
	case NullRefused, AmbiguousColumn, DuplicateKey, StillReferenced, NoParent:
		return "23000"
	case UnknownDatabase, NotGrouped, DuplicateIndex, Syntax, BadDefault, TwoPrimaryKeys, KeyTooLong,
		UnknownKeyColumn, BadAutoIncrement, NothingToDrop, ColumnTwice, UnknownIndex, BadOption,
		Unsupported, DoesNotExist, ArgumentCount:
		return "42000"
	case DuplicateAlias, TableDenied, ColumnDenied:
		return "42000"
	case UnequalArms, OperandColumns, SubqueryRows:
		return "21000"
	case NoMember:
		return "01000"
	case BadColumnSpec, NameTooLong, ColumnTooLong, LastColumn, TooManyKeyParts, ForeignKeyShape,
		BadIndexName, UnknownCharset, CollationMismatch, ScaleTooBig, PrecisionTooBig, ScaleAbovePrecision, TruncateReferenced:
		return "42000"
	case NullInColumn:
		return "22004"
	case TableExists:
		return "42S01"
	case NoTableToDrop, UnknownTable:
		return "42S02"
	case DuplicateColumn:
		return "42S21"
	case UnknownColumn:
		return "42S22"
	case ValueCount:
		return "21S01"
	case TooLong:
		return "22001"
	case OutOfRange, Overflow:
		return "22003"
	case BadValue:
		return "22007"
	case BadJSON:
		return "22032"
	case TransactionState:
		return "25000"
	case ReadOnly:
		return "25006"
	case Deadlock:
		return "40001"
	case Interrupted:
		return "70100"
	case AccessDenied:
		return "28000"
	case Closed, UnknownCommand, PacketTooLarge:
		return "08S01"
	default:
		return "HY000"
	}
}
