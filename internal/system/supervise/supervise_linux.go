package supervise

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// stderrVariable gives a worker the descriptor of the user's standard error. Its
// own descriptor 2, to which the runtime reports a crash, leads to the supervisor.
const stderrVariable = "OWAC_WORKER_STDERR"

var isWorker bool

// Attach gives a worker the user's standard error, and must precede any use of
// os.Stderr. The program calls printing before it first writes to standard output.
func Attach() (printing func()) {
	descriptor, err := strconv.Atoi(os.Getenv(stderrVariable))
	if err != nil {
		return func() {}
	}
	isWorker = true
	os.Unsetenv(stderrVariable) // a program that the worker starts is no worker
	syscall.CloseOnExec(descriptor)
	supervisor := os.Stderr
	os.Stderr = os.NewFile(uintptr(descriptor), supervisor.Name())
	return func() { _, _ = supervisor.WriteString(printedMark) } // a worker does not outlive its supervisor
}

// Run repeats the command line in a worker, and waits for it. It reports false if
// the caller is to do the work itself: it is the worker, memory has no cap, or no
// process can be started.
func Run() (outcome Outcome, ran bool) {
	caps := capsInForce()
	if isWorker || caps == "" {
		return Outcome{}, false
	}
	// ExtraFiles would take the number of a descriptor that the user may have passed on.
	stderr, err := syscall.Dup(syscall.Stderr)
	if err != nil {
		return Outcome{}, false
	}
	defer syscall.Close(stderr)
	program, err := os.Executable()
	if err != nil {
		return Outcome{}, false
	}
	var report bytes.Buffer
	worker := &exec.Cmd{
		Path: program, Args: os.Args, Env: append(os.Environ(), stderrVariable+"="+strconv.Itoa(stderr)),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: &report,
		SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	}
	status, err := runForwardingSignals(worker)
	if err != nil {
		return Outcome{}, false
	}
	before, after, printed := bytes.Cut(report.Bytes(), []byte(printedMark))
	outcome = Outcome{Code: status.ExitStatus(), Printed: printed, Crash: append(before, after...)}
	if status.Signaled() {
		outcome.Code = 128 + int(status.Signal())
	}
	if outcome.Code != 0 && isShortage(outcome.Crash) {
		outcome.Exceeded = caps
	}
	return outcome, true
}

// runForwardingSignals fails only if the worker does not start.
func runForwardingSignals(worker *exec.Cmd) (syscall.WaitStatus, error) {
	runtime.LockOSThread() // Pdeathsig follows the thread that starts the worker
	defer runtime.UnlockOSThread()
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer close(signals)
	defer signal.Stop(signals)
	if err := worker.Start(); err != nil {
		return 0, err
	}
	go func() {
		for received := range signals {
			_ = worker.Process.Signal(received) // it may have ended
		}
	}()
	_ = worker.Wait() // the status says the same
	return worker.ProcessState.Sys().(syscall.WaitStatus), nil
}

// capsInForce names the commands that have capped this process's memory.
func capsInForce() string {
	isCapped := func(resource int) bool {
		var limit syscall.Rlimit
		return syscall.Getrlimit(resource, &limit) == nil && limit.Cur < math.MaxInt64
	}
	var caps []string
	if isCapped(syscall.RLIMIT_AS) {
		caps = append(caps, "ulimit -v")
	}
	if isCapped(syscall.RLIMIT_DATA) {
		caps = append(caps, "ulimit -d")
	}
	return strings.Join(caps, " or ")
}
