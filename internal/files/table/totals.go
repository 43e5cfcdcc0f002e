package table

import (
	"cmp"
	"math"
)

// A total is told from a member of that name by its numbers.

// series is how many columns, or rows, of numbers are compared.
const series = 8

// block sums up neighbouring rows or columns: one that is named like a total, or
// a run of others.
type block struct {
	label    string // "" for a run
	count    float64
	sums     [series]float64
	rounding [series]float64   // how far the written digits may be from the true sums
	members  [][series]float64 // the numbers of each row or column; nil in a large table
}

func (b *block) add(other *block) {
	b.count += other.count
	b.members = append(b.members, other.members...)
	for i := range series {
		b.sums[i] += other.sums[i]
		b.rounding[i] += other.rounding[i]
	}
}

// read takes a cell's number. An ambiguous one has the given decimal mark.
func (b *block) read(i int, cell string, mark byte) {
	found := read(cell)
	n := found.under(cmp.Or(found.fits.only(), mark))
	if value, finite := n.float(); found.fits != 0 && finite {
		b.sums[i] = value
		b.rounding[i] = math.Pow10(n.exponent-len(n.fraction)) / 2
	}
}

// sumsUp reports whether most numbers of b are the sums or the means of those of
// parts, as its label says. Amid other rows it takes more than one mean of two.
func (b *block) sumsUp(parts *block, amid bool) bool {
	const slack = 0.005 // for totals of rounded or unlisted parts
	if NamesTotal(b.label) == NoTotal {
		return b.isExactSum(parts)
	}
	isSum, isMean := claims(labelWords(b.label))
	sums, means, compared, matched := 0, 0, 0, 1.0
	for i := range series {
		if b.sums[i] == 0 {
			continue
		}
		compared++
		if isSum && math.Abs(b.sums[i]-parts.sums[i]) <= slack*math.Abs(b.sums[i])+min(b.rounding[i]+parts.rounding[i], math.Abs(b.sums[i])/20) {
			sums, matched = sums+1, matched*b.digits(i)
		}
		own := b.sums[i] / b.count
		if isMean && math.Abs(own-parts.sums[i]/parts.count) <= slack*math.Abs(own)+min(b.rounding[i]/b.count, math.Abs(own)/20) {
			means, matched = means+1, matched*b.digits(i)
		}
	}
	const short = 20 // numbers up to this often match by chance
	most := max(sums, means)
	if amid && sums == 0 && means < 2 && parts.count == 2 && b.count == 1 && matched < beyondChance ||
		2*most == compared && matched <= short && NamesTotal(b.label) == MaybeTotal {
		return false
	}
	return parts.count > 1 && compared > 0 && 2*most >= compared
}

// isExactSum is the test for a label such as "EU-27", whose words say nothing. It
// asks for more sums, and longer ones, than chance would give.
func (b *block) isExactSum(parts *block) bool {
	sums := 0
	for i := range series {
		if math.Abs(b.sums[i]-parts.sums[i]) > b.rounding[i] {
			return false
		}
		if b.sums[i] != 0 {
			sums++
		}
	}
	return b.count == 1 && parts.count > 2 && sums > 1 && b.unlikeliness() >= beyondChance
}

// beyondChance is the unlikeliness from which a match is taken to be no accident.
const beyondChance = 400

// unlikeliness returns about how many other rows are as short and as round as b.
func (b *block) unlikeliness() float64 {
	product := 1.0
	for i := range series {
		product *= b.digits(i)
	}
	return product
}

// digits returns a number without its decimal mark, and without the factors 10 and 5
// that make it round: 162 for 1.62, and 3 for 150.
func (b *block) digits(i int) float64 {
	if b.rounding[i] == 0 {
		return 1
	}
	digits := math.Round(math.Abs(b.sums[i]) / b.rounding[i] / 2)
	for _, round := range []float64{10, 5} {
		for digits > 0 && math.Mod(digits, round) == 0 {
			digits /= round
		}
	}
	return max(digits, 1)
}

type blocks []block

func (all blocks) add(b block) blocks {
	if last := len(all) - 1; last >= 0 && b.label == "" && all[last].label == "" {
		all[last].add(&b)
		return all
	}
	return append(all, b)
}

// totals returns the labels whose numbers sum up all the others, or the run
// before or after them.
func (all blocks) totals() map[string]bool {
	var others block
	found, byLabel := map[string]bool{}, map[string]*block{}
	for i := range all {
		b := &all[i]
		if b.label == "" {
			others.add(b)
			continue
		}
		if byLabel[b.label] == nil {
			byLabel[b.label] = &block{label: b.label}
		}
		byLabel[b.label].add(b)
		for _, j := range []int{i - 1, i + 1} {
			if j >= 0 && j < len(all) && all[j].label == "" && b.sumsUp(&all[j], i > 0 && i < len(all)-1 && all[i-1].label == all[i+1].label) {
				found[b.label] = true
			}
		}
	}
	// The middle one of low, average and high is their mean, and yet no total.
	for label, b := range byLabel {
		between := len(all) == 3 && all[0].label == "" && all[2].label == ""
		of := statisticOf(labelWords(label))
		if !between && (b.sumsUp(&others, false) || of != nil && b.isStatistic(of, &others, len(byLabel) == 1)) {
			found[label] = true
		}
	}
	return found
}

// TotalRows returns those of the labels, which stand in the key columns, whose
// rows hold the sums or means of other rows. If the table has no numbers to tell
// by, it returns nil.
func (t *Table) TotalRows(keys []int, labels map[string]bool) map[string]bool {
	const mostBlocks = 1 << 16
	isKey := make([]bool, len(t.Header))
	for _, column := range keys {
		isKey[column] = true
	}
	var columns []int
	for column := len(t.Header) - 1; column >= 0 && len(columns) < series; column-- {
		if t.usual.numeric[column] && !isKey[column] && t.Header[column] != "" {
			columns = append(columns, column)
		}
	}
	if columns == nil {
		return nil
	}
	var all blocks
	for rows := t.Rows(); len(all) < mostBlocks && rows.Next(); {
		b := block{count: 1}
		for _, column := range keys {
			if key, _ := rows.Key(column); labels[key.Text] {
				b.label = key.Text
			}
		}
		for i, column := range columns {
			b.read(i, rows.unflagged(rows.Text(column)), t.likelyMark())
		}
		if t.IsSmall() {
			b.members = append(b.members, b.sums)
		}
		all = all.add(b)
	}
	return all.totals()
}

// IsSmall reports whether a further pass over the table takes no noticeable time.
func (t *Table) IsSmall() bool { return len(t.text) < sampleBytes }

// TotalColumns is TotalRows for the columns of a matrix.
func (t *Table) TotalColumns(headings []Heading, labels map[string]bool) map[string]bool {
	rows := t.body.withRowsBelow()[1:]
	var all blocks
	numbers := false
	for _, heading := range headings {
		if !t.usual.numeric[heading.Column] {
			continue
		}
		b := block{count: 1}
		if numbers = true; labels[heading.Key.Text] {
			b.label = heading.Key.Text
		}
		for i := range min(len(rows), series) {
			b.read(i, rows[i].cell(heading.Column), t.likelyMark())
		}
		b.members = append(b.members, b.sums)
		all = all.add(b)
	}
	if !numbers {
		return nil
	}
	return all.totals()
}

// likelyMark returns the decimal mark that usually goes with the delimiter. It
// serves only to judge totals, where a wrong guess costs no more than a warning.
func (t *Table) likelyMark() byte {
	if t.declared == 0 && t.delimiter == ';' {
		return ','
	}
	return t.declared
}
