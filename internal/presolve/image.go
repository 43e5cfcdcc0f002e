package presolve

// Image gives a column of the original model as Ratio times a column of the
// reduced one, plus Offset. A Ratio of 0 marks a fixed column.
type Image struct {
	Col           int32
	Ratio, Offset float64
	// Lost is set for a column that depends on several others.
	Lost bool
}

// Images returns the image of each column of the original model.
func (r *Reduction) Images() []Image {
	images := make([]Image, len(r.fixed))
	for j, value := range r.fixed {
		images[j].Offset = value
	}
	for at, j := range r.Kept {
		images[j] = Image{Col: int32(at), Ratio: 1}
	}
	for at := len(r.stack) - 1; at >= 0; at-- {
		switch s := r.stack[at].(type) {
		case *substitution:
			images[s.col] = Image{Col: s.heir, Ratio: s.ratio, Offset: s.offset}.Through(images)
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
	return Image{next.Col, i.Ratio * next.Ratio, i.Ratio*next.Offset + i.Offset, next.Lost}
}
