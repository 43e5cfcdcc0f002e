package tree

import (
	"slices"
	"sync"
	"time"
)

// Account is what one technique has cost and yielded. A call pays if it closes or
// tightens a node, finds a cut or a better solution, or makes the split.
type Account struct {
	Name              string
	Calls, Paid, Work int64
	// Time is measured only for a Ledger, and decides nothing.
	Time time.Duration
}

func (a *Account) add(other Account) {
	a.Calls += other.Calls
	a.Paid += other.Paid
	a.Work += other.Work
	a.Time += other.Time
}

// A technique's share of the search's work is about the share of its calls that paid,
// within these limits. The least keeps it in use, as its yield may rise again.
const leastShare, greatestShare = 0.01, 0.5

func (a *Account) share() float64 {
	yield := (float64(a.Paid) + 0.5) / (float64(a.Calls) + 3)
	return max(leastShare, min(greatestShare, yield))
}

// Ledger sums the accounts of many searches by name, for people to read. It is
// safe for concurrent use.
type Ledger struct {
	turn     sync.Mutex
	accounts []Account
}

// Add takes in accounts. A nil ledger ignores them.
func (l *Ledger) Add(accounts ...Account) {
	if l == nil {
		return
	}
	l.turn.Lock()
	defer l.turn.Unlock()
	for _, account := range accounts {
		at := slices.IndexFunc(l.accounts, func(a Account) bool { return a.Name == account.Name })
		if at >= 0 {
			l.accounts[at].add(account)
		} else if account.Calls > 0 {
			l.accounts = append(l.accounts, account)
		}
	}
}

// Accounts returns those of the techniques that were called.
func (l *Ledger) Accounts() []Account {
	l.turn.Lock()
	defer l.turn.Unlock()
	return slices.Clone(l.accounts)
}

// entry is a technique with the number of its account.
type entry[T any] struct {
	Technique[T]
	account int
}

// enrol gives each technique an account, and notes those that must be reset.
func enrol[T any](w *worker, techniques ...Technique[T]) []entry[T] {
	entries := make([]entry[T], len(techniques))
	for i, technique := range techniques {
		entries[i] = entry[T]{technique, w.tree.accountOf(technique.Name)}
		if resetter, remembers := any(technique.Plugin).(Resetter); remembers {
			w.resetters = append(w.resetters, resetter)
		}
	}
	return entries
}

func (t *tree) accountOf(name string) int {
	at := slices.IndexFunc(t.accounts, func(a Account) bool { return a.Name == name })
	if at < 0 {
		at = len(t.accounts)
		t.accounts = append(t.accounts, Account{Name: name})
	}
	return at
}

// isDue reports whether a technique may be called now.
func (w *worker) isDue(use Use, account int) bool {
	if w.atRoot || use == Always {
		return true
	}
	sum := w.tree.accounts[account]
	sum.add(w.task.accounts[account])
	return use == Rationed && float64(sum.Work) <= sum.share()*float64(w.tree.work+w.task.work)
}

// call is the state of the counters when a technique was called.
type call struct {
	work  int64
	began time.Time
}

func (w *worker) beginCall() call {
	if w.tree.options.Ledger == nil {
		return call{work: w.task.work}
	}
	return call{w.task.work, time.Now()}
}

// endCall books a call, unless the technique declined it and did nothing.
func (w *worker) endCall(c call, account int, paid bool) {
	if !paid && w.task.work == c.work {
		return
	}
	a := &w.task.accounts[account]
	a.Calls++
	a.Work += w.task.work - c.work
	if paid {
		a.Paid++
	}
	if w.tree.options.Ledger != nil {
		a.Time += time.Since(c.began)
	}
}
