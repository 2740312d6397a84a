package servicetest

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
)

// Postgres is a throw-away server on loopback.
type Postgres struct {
	URL string

	t             testing.TB
	binaries, dir string
	port          string
	server        *exec.Cmd
}

// StartPostgres starts a server that ends with the test.
func StartPostgres(t testing.TB) *Postgres {
	t.Helper()
	found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb")
	if path, err := exec.LookPath("initdb"); err == nil {
		path, err = filepath.EvalSymlinks(path) // the other programs lie beside the real one
		Must(t, err)
		found = append(found, path)
	}
	if found == nil {
		Lacking(t, "PostgreSQL (initdb)")
	}
	dir, err := os.MkdirTemp("", "taktbox-postgres") // t.TempDir is closed to other accounts
	Must(t, err)
	t.Cleanup(func() { os.RemoveAll(dir) })
	p := &Postgres{t: t, binaries: filepath.Dir(found[len(found)-1]), dir: dir, port: FreePort(t)}
	p.URL = fmt.Sprintf("postgres://taktbox@127.0.0.1:%s/postgres?sslmode=disable", p.port)
	if account := Unprivileged(t); account != nil {
		Must(t, os.Chown(dir, int(account.Uid), int(account.Gid)))
	}
	if output, err := p.command("initdb", "--no-sync", "--auth=trust", "--username=taktbox", "--encoding=UTF8", "--no-locale", "-D", dir).CombinedOutput(); err != nil {
		t.Fatalf("initdb: %v\n%s", err, output)
	}
	p.Start()
	t.Cleanup(p.Stop)
	return p
}

func (p *Postgres) command(name string, args ...string) *exec.Cmd {
	command := exec.Command(filepath.Join(p.binaries, name), args...)
	command.Dir = p.dir
	command.SysProcAttr = &syscall.SysProcAttr{Credential: Unprivileged(p.t), Pdeathsig: syscall.SIGQUIT}
	return command
}

// Start starts the server again after Stop.
func (p *Postgres) Start() {
	p.server = p.command("postgres", "-D", p.dir, "-h", "127.0.0.1", "-p", p.port, "-k", "", "-F")
	Must(p.t, p.server.Start())
	Eventually(p.t, "PostgreSQL to start", func() bool { return p.command("pg_isready", "-h", "127.0.0.1", "-p", p.port).Run() == nil })
}

// Stop drops all connections and stops the server.
func (p *Postgres) Stop() {
	_ = p.server.Process.Signal(syscall.SIGINT)
	_ = p.server.Wait()
}

// Unprivileged is the account nobody if the test runs as root, and else nil.
func Unprivileged(t testing.TB) *syscall.Credential {
	if os.Geteuid() != 0 {
		return nil
	}
	account, err := user.Lookup("nobody")
	Must(t, err)
	uid, _ := strconv.ParseUint(account.Uid, 10, 32)
	gid, _ := strconv.ParseUint(account.Gid, 10, 32)
	return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
}

// FreePort is a port on loopback that was free a moment ago.
func FreePort(t testing.TB) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	Must(t, err)
	defer listener.Close()
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}
