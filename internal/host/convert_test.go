package host_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A textBuilder builds the text of a value, and refuses null.
type textBuilder struct{}

func (textBuilder) Scalar(v host.Value) (string, error) {
	if v.Kind == host.Null {
		return "", errors.New("is null")
	}
	return show(v), nil
}

func (textBuilder) List(items []string) string           { return fmt.Sprint(items) }
func (textBuilder) Record(names, values []string) string { return fmt.Sprint(names, "=", values) }

func convert(t *testing.T, data any, limits source.Limits) (string, error) {
	var b budget.Budget
	require.NoError(t, b.Start(context.Background(), new(budget.Resolved(limits))))
	return host.Convert("data", read(data), textBuilder{}, &b)
}

func TestConvert(t *testing.T) {
	got, err := convert(t, map[string]any{"b": []point{{1, 2}}, "a": "x"}, source.Limits{})
	require.NoError(t, err)
	assert.Equal(t, "[a b]=['x' [[X Y]=[1 2]]]", got)
}

func TestConvertNamesThePathOfAFault(t *testing.T) {
	circle := &chain{}
	circle.Next = circle
	for want, data := range map[string]any{
		"data is null":           nil,
		"data.a[1].Next is null": object{"a": []any{1, chain{}}},
		"data[0] is a Go func(), which cannot be read as data": []func(){nil},
		"the data holds itself, or is nested over 1,000 deep":  circle,
	} {
		_, err := convert(t, data, source.Limits{})
		assert.EqualError(t, err, want)
	}
}

func TestConvertIsCharged(t *testing.T) {
	for _, limits := range []source.Limits{{Steps: 1000}, {Memory: 1000}} {
		_, err := convert(t, make([]int, 10), limits)
		assert.NoError(t, err)
		_, err = convert(t, make([]int, 1000), limits)
		assert.ErrorIs(t, err, source.ErrLimit)
	}
}
