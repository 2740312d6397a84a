package servicetest

import (
	"os"
	"runtime"
)

// Hold keeps a file from being replaced or removed, as Excel does with one that
// it has open. Only Windows has such locks; elsewhere a folder takes the file's place.
func (f Folder) Hold(name string) (release func()) {
	f.T.Helper()
	if runtime.GOOS == "windows" {
		file, err := os.Open(f.Path(name))
		Must(f.T, err)
		f.T.Cleanup(func() { file.Close() })
		return func() { file.Close() }
	}
	content := f.Read(name)
	f.Write(name+".holding/content", content)
	for f.Remove(name); os.Rename(f.Path(name+".holding"), f.Path(name)) != nil; { // the service may put it back first
		f.Remove(name)
	}
	return func() {
		f.Rename(name, name+".holding")
		_ = os.Link(f.Path(name+".holding/content"), f.Path(name)) // unless the service is quicker
		f.Remove(name + ".holding")
	}
}
