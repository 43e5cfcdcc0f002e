package presolve

import (
	"math"

	"github.com/owac/owac/model"
)

// Image gives a column of the original model as Ratio times a column of the
// reduced one, plus Offset. A Ratio of 0 marks a fixed column.
type Image struct {
	Col int32
	// Lost is set for a column that depends on several others.
	Lost          bool
	Ratio, Offset float64

	rounding float64 // of Offset
}

// At returns the column's value at a point of the reduced model.
func (i *Image) At(x []float64) float64 {
	if i.Ratio == 0 {
		return i.Offset
	}
	return i.Ratio*x[i.Col] + i.Offset
}

// IsZero reports whether the column is fixed at 0.
func (i *Image) IsZero() bool { return i.Ratio == 0 && i.Offset == 0 && !i.Lost }

// Identity returns the images of a model's columns in that model itself.
func Identity(m *model.Model) []Image {
	images := make([]Image, len(m.Columns))
	for j := range m.Columns {
		images[j] = Image{Col: int32(j), Ratio: 1}
		if column := &m.Columns[j]; column.Lower == column.Upper {
			images[j] = Image{Offset: column.Lower}
		}
	}
	return images
}

// Images returns the image of each column of the original model.
func (r *Reduction) Images() []Image { return r.images }

func (p *problem) images(kept []int32) []Image {
	images := make([]Image, len(p.columns))
	for j := range p.columns {
		if c := &p.columns[j]; c.removed {
			images[j] = Image{Offset: c.bounds[stated][lower].value, rounding: c.bounds[stated][lower].rounding}
		}
	}
	for at, j := range kept {
		images[j] = Image{Col: int32(at), Ratio: 1}
	}
	for at := len(p.stack) - 1; at >= 0; at-- {
		switch s := p.stack[at].(type) {
		case *substitution:
			images[s.col] = Image{Col: s.heir, Ratio: s.ratio, Offset: s.offset}.Through(images)
		case bypassed:
			images[s.Col] = Image{Lost: true}
		case *solvedColumn:
			images[s.col] = Image{Lost: true}
		}
	}
	return images
}

// Through returns the image after a further reduction, given that reduction's images.
func (i Image) Through(images []Image) Image {
	if i.Ratio == 0 {
		return i
	}
	next := images[i.Col]
	return Image{next.Col, next.Lost, i.Ratio * next.Ratio, i.Ratio*next.Offset + i.Offset, math.Abs(i.Ratio) * next.rounding}
}
