package limit

const (
	// Unpacked bounds, in bytes, what one compressed file unpacks to, the
	// compressed archives around one member together, and an archive that is
	// rebuilt in memory. Changing a member takes four such buffers.
	Unpacked = 128 << 20
	// MemberName bounds one name in an archive, in bytes.
	MemberName = 1 << 10
	// PathBytes bounds the paths of all members of one archive together.
	PathBytes = 32 << 20

	// ExpandedBytes bounds what one file on disk holds at all depths, with
	// compression off and shared data counted each time that it is used.
	// ExpandedBytesPerByte more are allowed for each byte of the file.
	ExpandedBytes = 2 * FileSize
	// ExpandedBytesPerByte is what each byte of a file adds to ExpandedBytes.
	ExpandedBytesPerByte = 32
	// ExpandedFiles bounds the members that one file on disk holds at all
	// depths. One more is allowed for every BytesPerExpandedFile of the file.
	ExpandedFiles = 1 << 16
	// BytesPerExpandedFile is how many bytes of a file add one to ExpandedFiles.
	BytesPerExpandedFile = 8
)
