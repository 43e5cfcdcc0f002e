package main

import (
	"errors"
	"slices"
	"strconv"
)

// leximin compares all the steps of a continuous leximin with the time that the
// peers need for the one LP of the same model under gini weights.
func (b *bench) leximin() error {
	cases, err := readCases(fieldFolder, []string{"bandwidth"})
	if err != nil {
		return err
	}
	peers, limit := installedPeers(), b.limitOr(fieldLimit)
	if len(peers) == 0 || len(cases) == 0 {
		return errors.New("it needs the model bandwidth, and cbc or highs on PATH")
	}
	columns := []string{"seed", "owac, leximin"}
	for _, p := range peers {
		columns = append(columns, p.program+", gini")
	}
	header(append(columns, "better peer ÷ owac")...)
	for seed := 1; seed <= b.peerSeeds; seed++ {
		instance := cases[0].instance(seed)
		ours, err := b.solve(limit, slices.Concat(instance, []string{"--weights", "leximin"})...)
		if err != nil {
			return err
		}
		cells, better := []string{strconv.Itoa(seed), times(ours)}, timedOut(limit, "")
		for _, p := range peers {
			theirs, err := b.runPeer(p, limit, cases[0].formulationFor(p), instance)
			if err != nil {
				return err
			}
			if cells = append(cells, times(theirs)); theirs.seconds < better.seconds {
				better = theirs
			}
		}
		row(append(cells, ratio([]solved{better}, []solved{ours}))...)
	}
	return nil
}
