package sweep

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/owac/owac/internal/files/atomicfile"
	"github.com/owac/owac/internal/sweep/slurm"
)

// Cluster says how to run a sweep as a Slurm job array.
type Cluster struct {
	Shards int
	// Output is the file that the sweep has resumed from, or "" for none.
	Output string
	// Command runs the same sweep, once it is given --shard and -o.
	Command []string
	Sbatch  []string // further options
}

// workplace is the folder that the nodes share with the submitter. It holds
// each shard's rows and log, and the number of the job while that may be alive.
type workplace string

func (w workplace) job() string    { return filepath.Join(string(w), "job") }
func (w workplace) own() string    { return filepath.Join(string(w), "merged.jsonl") }
func (w workplace) prefix() string { return filepath.Join(string(w), "shard-") }

func (w workplace) file(shard int, extension string) string {
	return fmt.Sprint(w.prefix(), shard, extension)
}

func (w workplace) files(extension string) []string {
	entries, _ := os.ReadDir(string(w)) // no folder, no files
	var paths []string
	for _, entry := range entries {
		if path := filepath.Join(string(w), entry.Name()); strings.HasPrefix(path, w.prefix()) && strings.HasSuffix(path, extension) {
			paths = append(paths, path)
		}
	}
	return paths
}

// Submit has Slurm do the missing runs, waits, and merges the rows. Its error
// names the shards that failed. If ctx ends, it cancels the job.
func (s *Sweep) Submit(ctx context.Context, c Cluster) error {
	w := workplace(c.Output + ".shards")
	if c.Output == "" {
		w = workplace("owac-" + digest(s.stamp.String()) + ".shards")
	}
	if err := os.Mkdir(string(w), 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	defer os.Remove(string(w)) // if it is empty
	if c.Output == "" {
		if err := s.Resume(ctx, w.own()); err != nil {
			return err
		}
	}
	err := s.adoptEarlierJob(ctx, w)
	if err == nil && ctx.Err() == nil && s.Missing() > 0 {
		err = s.runArray(ctx, w, c)
	}
	if c.Output == "" && (len(s.rows) == 0 || err == nil && s.Missing() == 0) {
		err = errors.Join(err, s.Close(), os.Remove(w.own()))
	}
	if err == nil && s.Missing() == 0 {
		return removeAll(w.files(".log"))
	}
	return err
}

// adoptEarlierJob takes over from a submitter that was killed or interrupted.
func (s *Sweep) adoptEarlierJob(ctx context.Context, w workplace) error {
	text, _ := os.ReadFile(w.job()) // there is usually none
	if job, found := slurm.ParseJob(string(text)); found {
		s.observer.Note(fmt.Sprintf("waiting for the earlier Slurm job %s", job.ID()))
		if _, err := s.await(ctx, w, job); err != nil {
			return err
		}
	}
	return s.merge(ctx, w, false)
}

func (s *Sweep) runArray(ctx context.Context, w workplace, c Cluster) error {
	due := map[int]bool{}
	for _, run := range s.missing() {
		due[shardOf(run, c.Shards)] = true
	}
	shards := slices.Sorted(maps.Keys(due))
	here, err := os.Getwd()
	if err != nil {
		return err
	}
	logPrefix, err := filepath.Abs(w.prefix())
	if err != nil {
		return err
	}
	if err := s.tellShards(w, shards, c.Shards); err != nil {
		return err
	}
	job, err := slurm.Submit(slurm.Array{Name: "owac", Tasks: shards, Script: script(here, w, c), LogPrefix: logPrefix, Options: c.Sbatch})
	if errors.Is(err, slurm.ErrUnconfirmed) {
		return err // tasks may be writing to the files, which a later command merges
	} else if err != nil {
		return errors.Join(err, s.merge(ctx, w, true))
	}
	if err := os.WriteFile(w.job(), []byte(job+"\n"), 0o666); err != nil {
		return errors.Join(err, job.Cancel())
	}
	s.observer.Note(fmt.Sprintf("submitted Slurm job %s: %d of %d runs, in %d of %d shards", job.ID(), s.Missing(), len(s.runs), len(shards), c.Shards))
	states, err := s.await(ctx, w, job)
	if err = errors.Join(err, s.merge(ctx, w, true)); err != nil || ctx.Err() != nil {
		return err
	}
	return s.failedShards(w, c.Shards, states)
}

func script(folder string, w workplace, c Cluster) string {
	var words []string
	for _, word := range c.Command {
		words = append(words, slurm.Quote(word))
	}
	return fmt.Sprintf("cd %s || exit\nexec %s --shard=%s/%d --output=%s%s.jsonl",
		slurm.Quote(folder), strings.Join(words, " "), slurm.TaskID, c.Shards, slurm.Quote(w.prefix()), slurm.TaskID)
}

// tellShards starts the file of each shard with the runs already done, so that
// it resumes like any other sweep.
func (s *Sweep) tellShards(w workplace, shards []int, count int) error {
	done := map[int][]byte{}
	for run, row := range s.rows {
		line, err := jsonLines{}.encode(row.brief())
		if err != nil {
			return err
		}
		done[shardOf(run, count)] = append(done[shardOf(run, count)], line...)
	}
	for _, shard := range shards {
		err := atomicfile.Write(w.file(shard, ".jsonl"), func(file io.Writer) error {
			_, err := file.Write(done[shard])
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// await waits for job, or cancels it when ctx ends.
func (s *Sweep) await(ctx context.Context, w workplace, job slurm.Job) (map[int]slurm.State, error) {
	// The files start with some of the rows that we have, so only growth counts.
	counter := lineCounter{}
	counter.grown(w.files(".jsonl"))
	done := len(s.rows)
	states, err := job.Wait(ctx, func() {
		done += counter.grown(w.files(".jsonl"))
		s.observer.Progress(min(done, len(s.runs)), len(s.runs))
	})
	switch {
	case err == nil:
		return states, os.Remove(w.job())
	case ctx.Err() == nil:
		return nil, fmt.Errorf("lost sight of Slurm job %s; repeat the command to wait for it again: %w", job.ID(), err)
	}
	if err := job.Cancel(); err != nil {
		return nil, fmt.Errorf("cannot cancel Slurm job %s, which may still be running: %w", job.ID(), err)
	}
	s.observer.Note(fmt.Sprintf("cancelled Slurm job %s", job.ID()))
	return states, nil
}

// lineCounter holds how far each file has been read.
type lineCounter map[string]int64

// grown returns the number of lines added since the last call. It serves the
// progress bar alone, so a file that cannot be read just does not count.
func (c lineCounter) grown(paths []string) (lines int) {
	buffer := make([]byte, 64<<10)
	for _, path := range paths {
		file, err := os.Open(path)
		for err == nil {
			var n int
			n, err = file.ReadAt(buffer, c[path])
			c[path] += int64(n)
			lines += bytes.Count(buffer[:n], []byte{'\n'})
		}
		file.Close()
	}
	return lines
}

// merge takes in the new rows of the shards, and then removes their files
// unless a job may still be writing to them.
func (s *Sweep) merge(ctx context.Context, w workplace, withFailures bool) error {
	ctx = context.WithoutCancel(ctx) // what was computed is saved even after an interrupt
	paths := w.files(".jsonl")
	for _, path := range paths {
		if err := s.mergeFile(ctx, path, withFailures); err != nil {
			return err
		}
	}
	if _, err := os.Stat(w.job()); err == nil {
		return nil
	}
	if err := s.ledger.sync(); err != nil {
		return err
	}
	return removeAll(paths)
}

func (s *Sweep) mergeFile(ctx context.Context, path string, withFailures bool) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	var fault error // of our own output, which the shard's file is not to be blamed for
	_, err = scan(file, path, jsonLines{}, func(row Row) (bool, error) {
		run, wanted := s.wanted(row)
		if _, known := s.rows[run]; fault != nil || wanted && known || row.Error != "" && !withFailures {
			return true, nil
		}
		if err := s.verify(ctx, row); err != nil {
			return true, err
		}
		if row.Error != "" {
			s.observer.Failed(row.Settings, errors.New(row.Error))
		}
		if wanted {
			fault = s.record(run, row)
		} else if row.Variables != nil { // computed for a larger grid, and no copy from tellShards
			fault = s.ledger.add(row)
		}
		return true, nil
	})
	return errors.Join(fault, err)
}

// failedShards names the shards that left a run missing or failed.
func (s *Sweep) failedShards(w workplace, count int, states map[int]slurm.State) error {
	bad := map[int]int{}
	for _, run := range s.runs {
		if row, known := s.rows[run]; !known || row.Error != "" {
			bad[shardOf(run, count)]++
		}
	}
	if len(bad) == 0 {
		return nil
	}
	lines := []string{fmt.Sprintf("%d of %d shards failed; repeat the command to do what is missing", len(bad), count)}
	for _, shard := range slices.Sorted(maps.Keys(bad)) {
		line := fmt.Sprintf("shard %v failed", Shard{shard, count})
		if states[shard].Ended() {
			line += fmt.Sprintf(" (%s)", states[shard])
		}
		line += fmt.Sprintf(", with %d of its runs not done", bad[shard])
		if _, err := os.Stat(w.file(shard, ".log")); err == nil {
			line += "; see " + w.file(shard, ".log")
		}
		lines = append(lines, line)
	}
	return errors.New(strings.Join(lines, "\n"))
}

func removeAll(paths []string) (err error) {
	for _, path := range paths {
		err = errors.Join(err, os.Remove(path))
	}
	return err
}
