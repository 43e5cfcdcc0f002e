//go:build !linux

package supervise

// Attach does nothing, as only Linux has workers.
func Attach() (printing func()) { return func() {} }

// Run reports that the caller is to do the work itself.
func Run() (outcome Outcome, ran bool) { return Outcome{}, false }
