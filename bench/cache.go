package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// peerCache is the path of a file that keeps the peers' results, or "" for none.
// A line holds a key, a tab, and the seconds, whether there is a proof, the objective
// and the bound. Lines are only appended, so that several benchmarks can share the
// file, and the last one of a key counts.
type peerCache string

func defaultPeerCache() string {
	folder, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(folder, "owac-bench", "peers.txt")
}

func (c peerCache) find(key string) (run solved, found bool, err error) {
	text, err := os.ReadFile(string(c))
	if c == "" || errors.Is(err, fs.ErrNotExist) {
		return run, false, nil
	}
	if err != nil {
		return run, false, err
	}
	for i, line := range strings.Split(string(text), "\n") {
		values, matches := strings.CutPrefix(line, key+"\t")
		if !matches {
			continue
		}
		if _, err := fmt.Sscan(values, &run.seconds, &run.proved, &run.objective, &run.bound); err != nil {
			return run, false, fmt.Errorf("%s:%d is damaged, so delete the line: %w", c, i+1, err)
		}
		found = true
	}
	return run, found, nil
}

func (c peerCache) store(key string, run solved) error {
	if c == "" {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(string(c)), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(string(c), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(file, "%s\t%v %v %v %v\n", key, run.seconds, run.proved, run.objective, run.bound)
	return errors.Join(err, file.Close())
}
