package files

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"syscall"
)

// Replace gives a file new contents, as a [Draft] does, and waits until they are
// on the disk: it is for sources, which cannot be made again after a power cut.
func Replace(path string, data []byte) error { return replace(path, data, (*os.File).Sync) }

func replace(path string, data []byte, sync func(*os.File) error) error {
	d, err := Create(path)
	if err != nil {
		return err
	}
	defer d.Discard()
	if _, err := d.Write(data); err != nil {
		return err
	}
	if d.temp != nil {
		// The system may report a failed write only here, and only once.
		if err := sync(d.temp); err != nil && !isAny(err, noSync) {
			return Failure("write", path, err)
		}
	}
	return d.Commit()
}

// A Draft is the next contents of a file, which stays as it was until Commit.
//
// The file keeps its mode and owner, and a symbolic link is written through. A
// device or pipe is written to, not replaced. A draft is a temporary file
// beside the real one, so a command must catch signals while it has one.
//
// google/renameio does not build for Windows, replaces a link itself, and syncs every file of a mail merge.
type Draft struct {
	path   string       // as the user gave it
	target string       // with links followed
	temp   *os.File     // nil for a device or pipe
	claim  *os.File     // keeps [Sweep] off temp, even once that is closed; may be nil
	held   bytes.Buffer // what a device or pipe will get
	err    error        // the first failed write
	done   bool
}

// Create starts a draft of the file at path. The caller must Commit or Discard it.
func Create(path string) (*Draft, error) {
	d := &Draft{path: path}
	if err := d.open(); err != nil {
		d.Discard()
		return nil, Failure("write", path, err)
	}
	return d, nil
}

func (d *Draft) open() error {
	target, old, err := follow(d.path)
	d.target = target
	switch {
	case err != nil:
		return err
	case old == nil:
		return d.openTemp(0o666)
	case old.IsDir():
		return syscall.EISDIR
	case isStream(target, old):
		return nil
	}
	// A rename would go through even if the file is read-only.
	probe, err := os.OpenFile(target, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	probe.Close()
	if err := d.openTemp(old.Mode().Perm()); err != nil {
		return err
	}
	keepOwner(d.temp, old)
	_ = d.temp.Chmod(old.Mode()) // This undoes the umask. It fails only on a file system without modes.
	return nil
}

func (d *Draft) openTemp(mode fs.FileMode) (err error) {
	dir, _ := filepath.Split(d.target)
	for {
		d.temp, err = os.OpenFile(dir+tempName(rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
		if err != nil {
			return err
		}
		var isSwept bool
		d.claim, isSwept = claim(d.temp)
		if !isSwept {
			return nil
		}
		d.Discard()
		d.done = false
	}
}

// mostLinks is where a chain of symbolic links is taken for a circle.
const mostLinks = 40

// follow returns where the links at the end of path lead, and what is there; nil if nothing is.
// It never cleans a path, since ".." after a link to a folder is not the folder before it.
func follow(path string) (string, fs.FileInfo, error) {
	for range mostLinks {
		info, err := os.Lstat(path)
		if errors.Is(err, fs.ErrNotExist) {
			return path, nil, nil
		}
		if err != nil || info.Mode()&fs.ModeSymlink == 0 || isDescriptor(path) {
			return path, info, err
		}
		link, err := os.Readlink(path)
		if err != nil {
			return path, nil, err
		}
		if dir, _ := filepath.Split(path); !filepath.IsAbs(link) {
			link = dir + link
		}
		path = link
	}
	return path, nil, syscall.ELOOP
}

// IsStream reports whether path is a device or pipe, which a draft adds to and does not replace.
func IsStream(path string) bool {
	target, info, _ := follow(path)
	return info != nil && isStream(target, info)
}

func isStream(target string, info fs.FileInfo) bool {
	return !info.IsDir() && (!info.Mode().IsRegular() || isDescriptor(target))
}

// isDescriptor reports whether path names a file that is already open, as /dev/stdout does.
func isDescriptor(path string) bool {
	dir := filepath.Dir(path)
	inProc, _ := filepath.Match("/proc/*/fd", dir)
	return inProc || dir == "/dev/fd"
}

// Write adds to the draft. After a failed write, Commit fails too.
func (d *Draft) Write(p []byte) (n int, err error) {
	if d.temp == nil {
		return d.held.Write(p)
	}
	if d.err == nil {
		n, err = d.temp.Write(p)
		d.err = Failure("write", d.path, err)
	}
	return n, d.err
}

// Commit puts the draft in the file's place, unless the file already has those bytes: then it keeps
// its time, so that make and file watchers see no change. If Commit fails, the draft is discarded.
func (d *Draft) Commit() error {
	defer d.Discard()
	if d.temp == nil {
		return Failure("write", d.path, d.writeStream())
	}
	if err := cmp.Or(d.err, Failure("write", d.path, d.temp.Close())); err != nil {
		return err
	}
	if sameBytes(d.temp.Name(), d.target) {
		return nil
	}
	err := os.Rename(d.temp.Name(), d.target)
	d.done = err == nil
	return Failure("write", d.path, err)
}

// sameBytes reports whether two plain files can be read and are equal.
func sameBytes(pathA, pathB string) bool {
	infoB, err := os.Stat(pathB)
	if err != nil || !infoB.Mode().IsRegular() {
		return false
	}
	if infoA, err := os.Stat(pathA); err != nil || infoA.Size() != infoB.Size() {
		return false
	}
	sumA, errA := digest(pathA)
	sumB, errB := digest(pathB)
	return errA == nil && errB == nil && bytes.Equal(sumA, sumB)
}

func digest(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return hash.Sum(nil), err
}

// writeStream writes to a device or pipe.
func (d *Draft) writeStream() error {
	// Opening one of these afresh would lose its position in a file.
	standard := map[string]*os.File{"1": os.Stdout, "2": os.Stderr}[filepath.Base(d.target)]
	if standard != nil && isDescriptor(d.target) {
		_, err := d.held.WriteTo(standard)
		return err
	}
	f, err := os.OpenFile(d.target, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = d.held.WriteTo(f)
	return cmp.Or(err, f.Close())
}

// Discard drops the draft. After Commit it does nothing.
func (d *Draft) Discard() {
	if d.temp != nil && !d.done {
		d.temp.Close()
		os.Remove(d.temp.Name())
		d.done = true
	}
	if d.claim != nil {
		d.claim.Close()
		d.claim = nil
	}
}

// MayBlock reports whether the draft is of a device or pipe. Then Commit may wait
// for a reader, and there is no temporary file.
func (d *Draft) MayBlock() bool { return d.temp == nil }
