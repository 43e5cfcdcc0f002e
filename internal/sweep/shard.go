package sweep

import (
	"fmt"
	"strconv"
	"strings"
)

// Shard is one of Count parts of a grid. The zero value is the whole grid.
type Shard struct{ Index, Count int }

// ParseShard reads text such as "2/8". Parts are counted from 1.
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(first)
	count, errCount := strconv.Atoi(second)
	if errIndex != nil || errCount != nil || index < 1 || index > count {
		return Shard{}, fmt.Errorf("expected I/N with I from 1 to N, such as 2/8, not %q", text)
	}
	return Shard{index, count}, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

func (s Shard) holds(run int) bool { return s.Count == 0 || shardOf(run, s.Count) == s.Index }

// shardOf deals the runs out in rounds, each from a different starting shard.
// Dealt plainly, the slow value of an axis could fall to one shard every time.
// Shards made by different releases must fit together, so this never changes.
func shardOf(run, count int) int {
	round := uint64(run / count)
	first := round * 0x9E3779B97F4A7C15 >> 32 * uint64(count) >> 32
	return int((uint64(run)+first)%uint64(count)) + 1
}
