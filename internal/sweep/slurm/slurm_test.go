package slurm

import (
	"os/exec"
	"strings"
	"testing"
)

func TestRanges(t *testing.T) {
	for want, numbers := range map[string][]int{"4": {4}, "1-3,7": {1, 2, 3, 7}, "1,3-4,9-10": {1, 3, 4, 9, 10}} {
		if got := ranges(numbers); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestQuotedWordsSurviveTheShell(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	for _, word := range []string{"", "cvar(0.9),[1, 2]", `it's "$HOME" \ *`, "a\nb; `c`"} {
		got, err := exec.Command("sh", "-c", "printf %s. "+Quote(word)).Output()
		if err != nil || string(got) != word+"." {
			t.Errorf("%q came back as %q, %v", word, got, err)
		}
	}
}

func TestParseJob(t *testing.T) {
	job, ok := ParseJob("Welcome to the cluster\n4711;north\n")
	if got := strings.Join(job.onCluster(job.ID()), " "); !ok || got != "--clusters=north 4711" {
		t.Errorf("got %q, %v", got, ok)
	}
	if job, _ := ParseJob("Submitted batch job 12 on cluster south\nYour quota is low\n"); job != "12;south" {
		t.Errorf("got %q", job)
	}
	for _, text := range []string{"", "Submitted nothing", "--all"} {
		if _, ok := ParseJob(text); ok {
			t.Errorf("%q passed for a job", text)
		}
	}
}

func TestCheckOptions(t *testing.T) {
	if err := CheckOptions([]string{"--time=5", "-A", "lab", "--account=lab", "--wait-all-nodes=1", "-JWa", "-Q"}); err != nil {
		t.Error(err)
	}
	for _, option := range []string{"--array=1-2", "-a1-2", "--wrap", "--wait", "script.sh", "--arr=1", "--wr=x", "-HW", "-Qa1", "--test-only"} {
		if CheckOptions([]string{option}) == nil {
			t.Errorf("%s was accepted", option)
		}
	}
}

func TestQuietIsDropped(t *testing.T) {
	got := withoutQuiet(strings.Fields("--quiet -Q --qui -HQ -QJQ -JQ --qos=a -q Quick"))
	if want := "-H -JQ -JQ --qos=a -q Quick"; strings.Join(got, " ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}
