package sweep

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/owac/owac/solve"
)

// A fingerprint tells what a row was computed from: "v1-MODEL-OPTIONS-DATA".
// Later releases must compute the same digests, so a new option may enter only
// where it differs from its default.
const fingerprintVersion = "v1"

type fingerprint struct{ model, options, data string }

func (f fingerprint) String() string {
	return strings.Join([]string{fingerprintVersion, f.model, f.options, f.data}, "-")
}

const digestLength = 16

func parseFingerprint(text string) (fingerprint, error) {
	parts := strings.Split(text, "-")
	if version, err := strconv.Atoi(strings.TrimPrefix(parts[0], "v")); err == nil && version > 1 && len(parts) > 1 {
		return fingerprint{}, errors.New("it was written by a later release of owac")
	}
	if len(parts) != 4 || parts[0] != fingerprintVersion || len(parts[3]) != digestLength {
		return fingerprint{}, errors.New("it has no valid fingerprint")
	}
	return fingerprint{parts[1], parts[2], parts[3]}, nil
}

func digest(parts ...string) string {
	hash := sha256.New()
	for _, part := range parts {
		fmt.Fprintf(hash, "%d:%s", len(part), part)
	}
	return fmt.Sprintf("%x", hash.Sum(nil))[:digestLength]
}

// fingerprint returns that of a run that read no data. It covers the names of
// the axes but not their values, so that a grid may grow.
func (s *Spec) fingerprint() fingerprint {
	options := map[string]string{}
	note := func(name, value, standard string) {
		if value != "" && value != standard {
			options[name] = value
		}
	}
	for _, axis := range s.Grid {
		options["over "+axis.Name] = ""
	}
	for name, value := range s.Load.Set {
		options["set "+name] = value
	}
	for _, name := range s.Load.Show {
		options["show "+name] = ""
	}
	note(Weights, s.Load.Weights, "")
	note(Aggregate, s.Load.Aggregate, "")
	if s.Load.Seed != nil {
		note(Seed, strconv.FormatInt(*s.Load.Seed, 10), "1")
	}
	note("solver", s.Solve.Solver, "auto")
	note("method", s.Solve.Method, "auto")
	note("formulation", s.Solve.Formulation, "auto")
	note("ties", s.Solve.Ties, "auto")
	note("time-limit", strconv.FormatInt(s.Solve.TimeLimit.Nanoseconds(), 10), "0")
	if s.Solve.Gap != nil {
		note("gap", formatNumber(*s.Solve.Gap), formatNumber(solve.DefaultGap))
	}
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(options)) {
		parts = append(parts, name, options[name])
	}
	return fingerprint{model: digest(string(s.Text)), options: digest(parts...), data: digest()}
}

// dataDigests hashes each data file once, however many runs read it.
type dataDigests struct {
	mutex sync.Mutex
	files map[string]hashedFile
}

type hashedFile struct {
	size     int64
	modified time.Time
	sum      string
}

// of returns one digest of the files' contents and of their paths from folder,
// which stay the same when a project is moved.
func (d *dataDigests) of(folder string, paths []string) (string, error) {
	var parts []string
	for _, path := range paths {
		sum, err := d.sum(path)
		if err != nil {
			return "", err
		}
		parts = append(parts, filepath.ToSlash(relative(folder, path)), sum)
	}
	return digest(parts...), nil
}

func relative(folder, path string) string {
	folder, errFolder := filepath.Abs(folder)
	target, errTarget := filepath.Abs(path)
	inside, err := filepath.Rel(folder, target)
	if errors.Join(errFolder, errTarget, err) != nil {
		return path
	}
	return inside
}

func (d *dataDigests) sum(path string) (string, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	if !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a regular file, and each run of a sweep reads its data anew", path)
	}
	known, seen := d.files[path]
	if seen && known.size == info.Size() && known.modified.Equal(info.ModTime()) {
		return known.sum, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return "", err
	}
	sum := fmt.Sprintf("%x", hash.Sum(nil))
	if seen && sum != known.sum {
		return "", fmt.Errorf("%s changed during the sweep", path)
	}
	if d.files == nil {
		d.files = map[string]hashedFile{}
	}
	d.files[path] = hashedFile{info.Size(), info.ModTime(), sum}
	return sum, nil
}
