package expand

import (
	"fmt"
	"slices"

	"github.com/owac/owac/model"
)

// warnOfSameOutcome points out a worst and a best in one expression that are the
// same outcome, as they are in a difference: a minus turns the best into the worst.
func (e *expander) warnOfSameOutcome(terms []*model.Term) {
	if len(terms) < 2 {
		return
	}
	var worst, best []*model.Term
	for _, t := range terms {
		switch weights := t.Criterion.String(); {
		case len(t.Outcomes) < 2 || t.Factor == 0:
		case weights == "worst":
			worst = append(worst, t)
		case weights == "best":
			best = append(best, t)
		}
	}
	if worst == nil || best == nil {
		return
	}
	// Each term is the largest of its outcomes times some sign.
	byOutcomes := map[uint64]*model.Term{}
	for _, t := range worst {
		byOutcomes[fingerprint(t.Outcomes, t.Sign())] = t
	}
	for _, t := range best {
		twin := byOutcomes[fingerprint(t.Outcomes, -t.Sign())]
		if twin == nil || !areMultiples(t.Outcomes, -t.Sign()*twin.Sign(), twin.Outcomes) {
			continue
		}
		e.warnOnce("same-outcome", t.Scenarios.Range, "this `owa[best]` and the `owa[worst]` beside it are the same outcome, the "+worstEnd(twin),
			"under a minus, or on the other side of an inequality, the worst and the best change places",
			"for the largest less the smallest, write `max(s in S) term - min(s in S) term`",
			"if one outcome is meant twice, write `max` or `min` for both")
	}
}

func fingerprint(outcomes []model.Linear, sign float64) (hash uint64) {
	for _, outcome := range outcomes {
		hash = mix(hash ^ identity(sign*outcome.Constant))
		for i, col := range outcome.Cols {
			hash = mix(mix(hash^uint64(col)) ^ identity(sign*outcome.Coefs[i]))
		}
	}
	return hash
}

func worstEnd(t *model.Term) string {
	if t.SmallestIsWorst {
		return "smallest"
	}
	return "largest"
}

// noteLowLevel explains a level below a half, which many fields write for the
// share of the worst outcomes, and which here is the share of the others.
func (e *expander) noteLowLevel(w weights, t *model.Term) {
	const mostNotes = 3
	if w.name != "quantile" && w.name != "cvar" || w.level <= 0 || w.level >= 0.5 || len(e.model.Notes)-len(e.notes) >= mostNotes {
		return
	}
	end, low, high := worstEnd(t), 100*w.level, 100*(1-w.level)
	note := fmt.Sprintf("%s is the mean of the worst %.6g%% of the outcomes, here the %s. For the worst %.6g%%, write cvar(%.12g).", w.Weights, high, end, low, 1-w.level)
	if w.name == "quantile" {
		note = fmt.Sprintf("%s is a good outcome: %.6g%% are as bad or worse, and the worst is here the %s. For the edge of the worst %.6g%%, write quantile(%.12g).", w.Weights, high, end, low, 1-w.level)
	}
	if !slices.Contains(e.model.Notes, note) {
		e.model.Notes = append(e.model.Notes, note)
	}
}
