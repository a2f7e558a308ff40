// Package archive reads the archives, ROMs and disc images that games keep
// their files in, and replaces a member of one.
//
//	Format  Holds the files of                 Replace
//	rarc    GameCube and Wii games on J3D      yes
//	u8      other Wii games                    yes
//	gcm     a GameCube disc                    no
//	narc    DS games                           yes
//	nds     a DS ROM                           yes
//	sarc    Switch and Wii U games             yes
//	rob     a map of Redguard                  yes
//
// An [Archive] is an [io/fs.FS]. It reads its tables when it is opened and a
// member's bytes when they are asked for, so a ROM is never held in memory.
//
// Members come as they are stored. Many are compressed, and so are many whole
// archives: package compress takes that off.
package archive
