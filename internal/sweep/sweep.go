package sweep

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/owac/owac"
	"github.com/owac/owac/dsl"
)

// Observer follows a sweep. Its methods are called one at a time.
type Observer interface {
	// Progress counts the runs that have ended, earlier ones included.
	Progress(done, total int)
	Warned(warnings dsl.Diagnostics)
	Failed(settings Settings, err error)
	Note(text string)
}

// Sweep holds the rows of a Spec as they come in.
type Sweep struct {
	spec     Spec
	observer Observer
	stream   func(Row) error
	stamp    fingerprint
	data     dataDigests
	current  map[string]bool // digests of data found to be unchanged

	runs     []int // those of the shard, in order
	rows     map[int]Row
	streamed int // of runs
	ledger   *ledger
}

// New prepares a sweep. If stream is not nil, it is given every row in full and
// in the order of the grid, as soon as those before it are known.
func New(spec Spec, observer Observer, stream func(Row) error) *Sweep {
	s := &Sweep{spec: spec, observer: observer, stream: stream, stamp: spec.fingerprint(), rows: map[int]Row{}}
	s.current = map[string]bool{s.stamp.data: true}
	for run := range spec.Grid.Len() {
		if spec.Shard.holds(run) {
			s.runs = append(s.runs, run)
		}
	}
	return s
}

// Resume takes over the rows in the file at path, and has new ones appended to
// it. The rows of failed runs are removed, so that those are tried again.
func (s *Sweep) Resume(ctx context.Context, path string) (err error) {
	s.ledger, err = openLedger(path, &s.spec, func(row Row) (keep bool, err error) {
		run, wanted := s.wanted(row)
		if row.Error != "" {
			return !wanted && s.verify(ctx, row) == nil, nil
		}
		if err := s.verify(ctx, row); err != nil {
			return false, err
		}
		if _, known := s.rows[run]; wanted && !known {
			s.remember(run, row)
		}
		return true, nil
	})
	if err != nil {
		clear(s.rows)
		return err
	}
	if len(s.rows) > 0 {
		s.observer.Note(fmt.Sprintf("resuming: %d of %d runs are already in %s", len(s.rows), len(s.runs), path))
	}
	return s.advance()
}

// wanted returns the number of the run that row answers, if it is one of ours.
func (s *Sweep) wanted(row Row) (run int, ok bool) {
	run, ok = s.spec.Grid.find(row.Settings)
	return run, ok && s.spec.Shard.holds(run)
}

// verify fails unless row came from the model, options and data at hand.
func (s *Sweep) verify(ctx context.Context, row Row) error {
	stamp, err := parseFingerprint(row.Fingerprint)
	switch {
	case err != nil:
		return err
	case stamp.model != s.stamp.model:
		return errors.New("the model has changed since it was written")
	case stamp.options != s.stamp.options:
		return errors.New("it was written with other options, or over other settings")
	case s.current[stamp.data]:
		return nil
	}
	// Only loading tells which files a run reads.
	_, digest, err := s.load(ctx, row.Settings)
	if err != nil {
		return fmt.Errorf("its data cannot be read now: %v", err)
	}
	if digest != stamp.data {
		return errors.New("the data have changed since it was written")
	}
	s.current[digest] = true
	return nil
}

func (s *Sweep) load(ctx context.Context, settings Settings) (problem *owac.Problem, dataDigest string, err error) {
	problem, err = owac.LoadText(ctx, s.spec.Name, s.spec.Text, settings.applyTo(s.spec.Load))
	if err == nil {
		dataDigest, err = s.data.of(filepath.Dir(s.spec.Name), problem.DataFiles)
	}
	return problem, dataDigest, err
}

func (s *Sweep) remember(run int, row Row) {
	if s.stream == nil {
		row = row.brief()
	}
	s.rows[run] = row
}

// record takes in the row of a run that has just ended.
func (s *Sweep) record(run int, row Row) error {
	if s.ledger != nil {
		if err := s.ledger.add(row); err != nil {
			return err
		}
	}
	s.remember(run, row)
	return s.advance()
}

// advance streams the rows whose turn has come, and reports progress.
func (s *Sweep) advance() error {
	err := s.flush(false)
	s.observer.Progress(len(s.rows), len(s.runs))
	return err
}

func (s *Sweep) flush(skipMissing bool) error {
	for ; s.stream != nil && s.streamed < len(s.runs); s.streamed++ {
		run := s.runs[s.streamed]
		if row, known := s.rows[run]; known {
			if err := s.stream(row); err != nil {
				s.stream = nil
				return err
			}
			s.rows[run] = row.brief()
		} else if !skipMissing {
			break
		}
	}
	return nil
}

// Missing returns how many runs have no row.
func (s *Sweep) Missing() int { return len(s.runs) - len(s.rows) }

func (s *Sweep) missing() []int {
	return slices.DeleteFunc(slices.Clone(s.runs), func(run int) bool {
		_, known := s.rows[run]
		return known
	})
}

// Rows returns the rows known, in order, without their variables and outcomes.
func (s *Sweep) Rows() []Row {
	var rows []Row
	for _, run := range s.runs {
		if row, known := s.rows[run]; known {
			rows = append(rows, row.brief())
		}
	}
	return rows
}

// Close streams the rows that still wait behind a missing one, and closes the file.
func (s *Sweep) Close() error {
	err := s.flush(true)
	if s.ledger != nil {
		err = errors.Join(s.ledger.close(), err)
		s.ledger = nil
	}
	return err
}
