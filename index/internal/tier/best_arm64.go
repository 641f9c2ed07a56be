//go:build !purego

package tier

// Best is the last tier that this CPU runs.
const Best = Base
