package solve

import "fmt"

func (r *run) log(line string) {
	if r.wish.Log != nil {
		r.wish.Log(line)
	}
}

// logAccounts tells what each technique of the built-in search cost and yielded.
func (r *run) logAccounts() {
	if r.ledger == nil || len(r.ledger.Accounts()) == 0 {
		return
	}
	r.log(fmt.Sprintf("%-30s %10s %10s %9s", "technique", "calls", "paid", "seconds"))
	for _, a := range r.ledger.Accounts() {
		r.log(fmt.Sprintf("%-30s %10d %10d %9.3f", a.Name, a.Calls, a.Paid, a.Time.Seconds()))
	}
}
