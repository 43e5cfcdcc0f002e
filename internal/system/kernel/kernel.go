// Package kernel holds the inner loops of the simplex and the separator. Each
// has an AVX2 form, chosen at run time, and a portable one.
//
// The two forms round differently, so results may differ in the last bits
// between processors.
package kernel

import "unsafe"

// Block is what every vector's length must be a multiple of: one cache line.
const Block = 8

// Pad rounds a length up to a multiple of Block.
func Pad(length int) int { return (length + Block - 1) / Block * Block }

// Vector returns Pad(length) zeros that start on a cache line.
func Vector(length int) []float64 {
	length = Pad(length)
	memory := make([]float64, length+Block)
	skip := int(-uintptr(unsafe.Pointer(&memory[0])) % (8 * Block) / 8)
	return memory[skip : skip+length : skip+length]
}

// Matrix is a dense matrix, stored by rows. The kernels do not check row
// numbers, nor that a vector is at most as long as a row.
type Matrix struct {
	Data   []float64
	Stride int
}

// NewMatrix returns a matrix of zeros, with its rows padded.
func NewMatrix(rows, width int) Matrix {
	stride := Pad(width)
	return Matrix{Vector(rows * stride), stride}
}

// Row returns row i, padding included.
func (m Matrix) Row(i int) []float64 { return m.Data[i*m.Stride : (i+1)*m.Stride : (i+1)*m.Stride] }

// Combine adds Σ coefs[i] · row rows[i] to dst.
func (m Matrix) Combine(dst []float64, rows []int32, coefs []float64) {
	if len(rows) == 0 || len(dst) == 0 {
		return
	}
	_ = coefs[len(rows)-1]
	if vectorized {
		combineAVX2(&dst[0], len(dst), &m.Data[0], m.Stride, &rows[0], &coefs[0], len(rows))
		return
	}
	for i, row := range rows {
		addScaled(dst, coefs[i], m.Row(int(row)))
	}
}

// Dots sets dst[i] to row rows[i] · x.
func (m Matrix) Dots(dst []float64, rows []int32, x []float64) {
	if len(rows) == 0 || len(x) == 0 {
		clear(dst[:len(rows)])
		return
	}
	_ = dst[len(rows)-1]
	if vectorized {
		dotsAVX2(&dst[0], &m.Data[0], m.Stride, &rows[0], len(rows), &x[0], len(x))
		return
	}
	for i, row := range rows {
		dst[i] = Dot(x, m.Row(int(row)))
	}
}

// AddOuter adds u[i] · v to row i, for each i.
func (m Matrix) AddOuter(u, v []float64) {
	if len(u) == 0 || len(v) == 0 {
		return
	}
	if vectorized {
		outerAVX2(&m.Data[0], m.Stride, &u[0], len(u), &v[0], len(v))
		return
	}
	for i, factor := range u {
		if factor != 0 {
			addScaled(m.Row(i)[:len(v)], factor, v)
		}
	}
}

// AddScaled adds factor · v to dst.
func AddScaled(dst []float64, factor float64, v []float64) {
	Matrix{dst, len(dst)}.AddOuter([]float64{factor}, v[:len(dst)])
}

func addScaled(dst []float64, factor float64, v []float64) {
	for j, value := range v[:len(dst)] {
		dst[j] += factor * value
	}
}

// Dot returns a · b, over the length of a.
func Dot(a, b []float64) float64 {
	b = b[:len(a)]
	if vectorized && len(a) > 0 {
		var result float64
		var row int32
		dotsAVX2(&result, &b[0], 0, &row, 1, &a[0], len(a))
		return result
	}
	var s0, s1, s2, s3 float64
	for j := 0; j+3 < len(a); j += 4 {
		s0 += a[j] * b[j]
		s1 += a[j+1] * b[j+1]
		s2 += a[j+2] * b[j+2]
		s3 += a[j+3] * b[j+3]
	}
	return (s0 + s1) + (s2 + s3)
}

// Extremes returns the least and the greatest of the values, which must not be empty.
func Extremes(values []float64) (least, greatest float64) {
	if vectorized {
		return extremesAVX2(&values[0], len(values))
	}
	least, greatest = values[0], values[0]
	for _, v := range values {
		if v < least {
			least = v
		}
		if v > greatest {
			greatest = v
		}
	}
	return least, greatest
}

// Quantize sets keys[i] to the whole part of (top - values[i]) · scale.
func Quantize(keys []int32, values []float64, top, scale float64) {
	keys = keys[:len(values)]
	if vectorized && len(values) > 0 {
		quantizeAVX2(&keys[0], &values[0], len(values), top, scale)
		return
	}
	for i, v := range values {
		keys[i] = int32((top - v) * scale)
	}
}

// Breakpoints lists the j at which size = sign·entries[j]·directions[j] exceeds
// smallest, and costs[j]·directions[j] is at most step·size. These are the
// candidates of a dual ratio test. The list takes the memory of found.
func Breakpoints(found []int32, entries, directions, costs []float64, sign, smallest, step float64) []int32 {
	found, directions, costs = found[:len(entries)], directions[:len(entries)], costs[:len(entries)]
	if vectorized && len(entries) > 0 {
		return found[:breakpointsAVX2(&found[0], &entries[0], &directions[0], &costs[0], len(entries), sign, smallest, step)]
	}
	found = found[:0]
	for j, entry := range entries {
		if size := sign * entry * directions[j]; costs[j]*directions[j] <= step*size && size > smallest {
			found = append(found, int32(j))
		}
	}
	return found
}

// OneIf returns 1 or 0. It compiles without a branch, so a loop can count by it.
func OneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
