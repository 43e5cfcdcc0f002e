package transform

import (
	"slices"

	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// writeSkipping writes the windows that do not start at the worst outcome.
// Binaries choose which outcomes to pass over, and the window is a tail of
//
//	y[j] - M[j] skip[j],  where  Σ p[j] skip[j] <= Skip.
//
// No choice gives less than the window's mean, and passing over the worst gives
// exactly that. Windows with the same Skip share their binaries.
func (w *writer) writeSkipping() error {
	if len(w.skipping) == 0 {
		return nil
	}
	gaps := w.ranges.gapsOf(&w.shape)
	names := w.windowFamilies("cutoff", "over", "window")
	binaries, rows := w.family("skip", 1, true), w.family("skipped", 1, false)
	for start, end := 0, 0; start < len(w.skipping) && w.ctx.Err() == nil; start = end {
		for end < len(w.skipping) && w.skipping[end].Skip == w.skipping[start].Skip {
			end++
		}
		allowance := w.allowance(w.skipping[start])
		floors, bigMs := make([]float64, end-start), make([][]float64, end-start)
		for i, window := range w.skipping[start:end] {
			err := w.ctx.Err()
			if err != nil {
				return err
			}
			if floors[i], bigMs[i], err = gaps.bigMs(allowance, w.beyond(window)); err != nil {
				return err
			}
		}
		skips, passed := w.chooseSkipped(binaries, rows, label(start), allowance, bigMs), 0
		if w.start != nil {
			passed = w.passedOver(allowance)
			for _, j := range w.worstFirst[:passed] {
				if skips[j] != noColumn {
					w.start[skips[j]] = 1
				}
			}
		}
		for i, window := range w.skipping[start:end] {
			relief := make([]entry, len(skips))
			for j, col := range skips {
				relief[j] = entry{col, -bigMs[i][j]}
			}
			w.writeWindow(names, label(start+i), window, floors[i], relief, passed)
		}
	}
	return nil
}

// beyond counts the outcomes that the window holds after its first. Only
// equally likely outcomes have wider windows.
func (s *shape) beyond(window owa.Window) float64 { return window.Width - s.lightest }

// noColumn marks an outcome without a binary. Its big Ms are 0, so no row holds it.
const noColumn = -1

// chooseSkipped adds a binary for each outcome that some window gains by
// passing over, and the row that limits them. It returns each member's column.
func (w *writer) chooseSkipped(binaries, rows *model.Family, index string, a allowance, bigMs [][]float64) []int32 {
	skips := slices.Repeat([]int32{noColumn}, len(w.members))
	var chosen []entry
	for j := range skips {
		if slices.ContainsFunc(bigMs, func(bigM []float64) bool { return bigM[j] > 0 }) {
			skips[j] = w.column(w.name(binaries, index, j), 0, func() float64 { return 0 })
			w.columns[skips[j]].Upper, w.columns[skips[j]].Integer = 1, true
			chosen = append(chosen, entry{skips[j], a.masses[j]})
		}
	}
	if len(chosen) > 0 {
		w.atMostZero(w.name(rows, index, noOutcome), model.Linear{Constant: -a.limit}, 1, chosen...)
	}
	return skips
}
