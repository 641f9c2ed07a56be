package mem

// resizeOnHeap is resize for any system, and for arrays too small to map.
func resizeOnHeap(old []byte, size int) []byte {
	if size == 0 {
		return nil
	}
	pages := make([]byte, size, (size+7)&^7) // Whole words are aligned as words.
	copy(pages, old)
	return pages
}
