package limit

const (
	// EventFileSize bounds a BAEV file, in bytes.
	EventFileSize = 64 << 20
	// EventRecords bounds the keys, sets, events, entries and parameters of a
	// BAEV file. A set counts once for each key that uses it.
	EventRecords = 1 << 19
	// EventText bounds the bytes of a BAEV file's strings, counted at each use.
	EventText = 16 << 20
	// EventSharing bounds how many times its own size the records of a BAEV
	// file may take up once each parent has its own copy. A file counts as at
	// least [EventSmallFile] bytes.
	EventSharing = 8
	// EventSmallFile is the least size that [EventSharing] multiplies.
	EventSmallFile = 64 << 10
	// EventParamSize bounds the value of a BAEV parameter of unknown type, in bytes.
	EventParamSize = 256
	// Names bounds the candidate names for BAEV keys that are held at once.
	Names = 1 << 21
	// NameLength bounds one such name, in bytes.
	NameLength = 512
)
