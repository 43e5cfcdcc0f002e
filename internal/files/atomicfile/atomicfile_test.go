//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// oldFile returns the path of a file that holds "old", alone in its folder.
func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "out.mps")
	must(t, os.WriteFile(path, []byte("old"), 0o600))
	return path
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func wantAlone(t *testing.T, path string) {
	t.Helper()
	if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 {
		t.Errorf("the folder holds %v", files)
	}
}

// TestMain lets a test run one write in a process of its own.
func TestMain(m *testing.M) {
	path, fill := os.Getenv("WRITE_TO"), text("new")
	if path == "" {
		os.Exit(m.Run())
	}
	switch os.Getenv("MISHAP") {
	case "kill":
		fill = func(w io.Writer) error {
			_ = text("half")(w)
			return syscall.Kill(os.Getpid(), syscall.SIGKILL)
		}
	case "full":
		_ = syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 2, Max: 2})
	}
	if err := Write(path, fill); err != nil {
		os.Stderr.WriteString(err.Error())
		os.Exit(1)
	}
}

func writer(path, mishap string) *exec.Cmd {
	command := exec.Command(os.Args[0])
	command.Env = append(os.Environ(), "WRITE_TO="+path, "MISHAP="+mishap)
	return command
}

func TestReplacesAndKeepsPermissions(t *testing.T) {
	path := oldFile(t)
	must(t, os.Chmod(path, 0o767), Write(path, text("new")))
	wantContent(t, path, "new")
	wantAlone(t, path)
	if info, _ := os.Stat(path); info.Mode() != 0o767 {
		t.Errorf("the mode is %v", info.Mode())
	}
}

func TestFailureLeavesTheOldFile(t *testing.T) {
	path := oldFile(t)
	for _, target := range []string{path, path + ".new"} {
		err := Write(target, func(w io.Writer) error { return errors.Join(text("half")(w), io.ErrNoProgress) })
		if !errors.Is(err, io.ErrNoProgress) {
			t.Errorf("got %v", err)
		}
	}
	if said, _ := writer(path, "full").CombinedOutput(); !strings.HasPrefix(string(said), "cannot write "+path+": ") {
		t.Errorf("without room, the error is %q", said)
	}
	wantAlone(t, path)
	if writer(path, "kill").Run() == nil {
		t.Error("the writer survived")
	}
	wantContent(t, path, "old")
	if file, _ := createUnnamed(path, 0o600); file != nil {
		file.Close()
		wantAlone(t, path)
	}
}

func TestFollowsLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("a/b", 0o777), os.Symlink("a/b", "short"), os.Symlink("../target", "a/b/link"), os.Symlink("loop", "loop"))
	for _, content := range []string{"made", "replaced"} {
		must(t, Write("short/link", text(content)))
		wantContent(t, "a/target", content)
	}
	if err := Write("loop", text("")); err == nil {
		t.Error("a loop of links was written")
	}
}

func TestErrorsNameThePath(t *testing.T) {
	folder := t.TempDir()
	paths := []string{folder, filepath.Join(folder, "no", "out.mps")}
	if runtime.GOOS == "linux" {
		paths = append(paths, "/dev/full")
	}
	for _, path := range paths {
		if err := Write(path, text("new")); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") {
			t.Errorf("got %v", err)
		}
	}
}

func TestPipeIsWrittenDirectly(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(pipe, 0o600))
	written := make(chan error)
	go func() { written <- Write(pipe, text("new")) }()
	wantContent(t, pipe, "new")
	must(t, <-written)
	if info, _ := os.Stat(pipe); info.Mode().Type() != fs.ModeNamedPipe {
		t.Errorf("the pipe became %v", info.Mode())
	}
	must(t, Write(os.DevNull, text("new")))
}

func TestRedirectedOutputIsNotReplaced(t *testing.T) {
	for _, name := range []string{"/dev/stdout", "/dev/fd/3"} {
		path := oldFile(t)
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		command := writer(name, "")
		command.Stdout, command.ExtraFiles = file, []*os.File{file}
		must(t, err, command.Run(), file.Close())
		wantContent(t, path, "oldnew")
	}
}
