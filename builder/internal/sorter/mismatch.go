package sorter

import (
	"context"
	"errors"

	"github.com/lrindex/lrindex/builder/internal/corpus"
	"github.com/lrindex/lrindex/builder/internal/load"
	"github.com/lrindex/lrindex/builder/internal/useful"
)

const (
	mismatchShareRule = 1
	MaxMismatches     = 4
	MaxMinLength      = 1 << 20
)

func LeastMinLength(mismatches int) int64 { return int64(mismatches) + 2 }

func mismatchMemory(*corpus.Corpus) int64 { return 0 }

func (j Job) sortMismatches(context.Context, *load.Input, *useful.Set, func(done, total int64)) error {
	return errors.New("there is no sorter for mismatches yet")
}
