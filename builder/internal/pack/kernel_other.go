//go:build !amd64 || purego

package pack

func spanVector([]byte, *set) int { return 0 }

func joinLinesVector(_, _ []byte, _ *set) (read, written int) { return 0, 0 }

func encodeBasesVector(_, _ []byte) int { return 0 }
