// Package dna works on the letters that an index of DNA gives: A, C, G, T and N.
package dna

var complement = [256]byte{'A': 'T', 'C': 'G', 'G': 'C', 'T': 'A', 'N': 'N'}

// ReverseComplement turns letters into those of the other strand, in place.
func ReverseComplement(letters []byte) {
	for i, j := 0, len(letters)-1; i <= j; i, j = i+1, j-1 {
		letters[i], letters[j] = complement[letters[j]], complement[letters[i]]
	}
}
