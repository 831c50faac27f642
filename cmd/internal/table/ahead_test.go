package table

import (
	"errors"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var errDamaged = errors.New("damaged")

// A damagedGrid has so many numbered rows, which fill many batches, and then a fault.
type damagedGrid int

func (g damagedGrid) rows(from int, yield func(*row) bool) error {
	var r row
	wide := strings.Repeat("x", batchSize/100)
	for line := from; line <= int(g); line++ {
		r.reset(line)
		r.addTyped(strconv.Itoa(line), line)
		r.addTyped(wide, nil)
		if !yield(&r) {
			return nil
		}
	}
	return errDamaged
}

func TestReadAheadGivesTheSameRowsAndOnlyTheFaultThatIsReached(t *testing.T) {
	for last, want := range map[int]error{1: nil, 450: nil, 1000: nil, 1001: errDamaged} {
		line := 0
		err := readAhead{damagedGrid(1000)}.rows(1, func(r *row) bool {
			line++
			require.Equal(t, []any{line, nil}, r.values)
			require.Equal(t, []any{line, strconv.Itoa(line)}, []any{r.line, r.cells[0]})
			return line < last
		})
		assert.Equal(t, want, err)
		assert.Equal(t, min(last, 1000), line)
	}
}
