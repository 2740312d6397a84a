package inbox

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// neverBlock keeps open from waiting on a pipe that has just taken a file's place.
const neverBlock = syscall.O_NONBLOCK

// identity tells a copy that kept the old size and date from the file that it replaced.
func identity(info fs.FileInfo) [2]int64 {
	stat := info.Sys().(*syscall.Stat_t)
	return [2]int64{int64(stat.Ino), stat.Ctim.Nano()}
}

// hasWriter asks for a read lease, which Linux denies while the file is open
// for writing. It answers only the file's owner, and only on a local disk.
func hasWriter(file *os.File) bool {
	var disk unix.Statfs_t
	if unix.Fstatfs(int(file.Fd()), &disk) != nil {
		return false
	}
	switch uint32(disk.Type) {
	case unix.NFS_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC:
		return false
	}
	_, err := unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_RDLCK) // closing the file ends it
	return errors.Is(err, unix.EAGAIN)
}
