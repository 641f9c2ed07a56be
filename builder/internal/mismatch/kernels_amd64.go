//go:build !purego

package mismatch

// These are sheet.compare. They return the new number of long pairs.

//go:noescape
func compareAVX512(s *sheet, rows, others slots, mismatches, most int) int

//go:noescape
func compareAVX2(s *sheet, rows, others slots, mismatches, most int) int
