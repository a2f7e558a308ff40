package j3d

// IsBMD reports whether data starts as a J3D BMD or BDL file does.
func IsBMD(data []byte) bool {
	return (hasMagic(data, "J3D2bmd") || hasMagic(data, "J3D2bdl")) && !isLittleEndian(data)
}
