package main

import (
	"encoding/json"
	"io"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/reader"
)

type jsonInfo struct {
	FormatVersion int           `json:"format_version"`
	FileSize      int64         `json:"file_size"`
	Alphabet      string        `json:"alphabet"`
	Strands       string        `json:"strands"`
	Lean          bool          `json:"lean"`
	Mismatches    int           `json:"mismatches"`
	MinLength     int64         `json:"min_length"`
	RecordCount   int64         `json:"record_count"`
	Positions     int64         `json:"positions"`
	Breaks        int64         `json:"breaks"`
	Useful        int64         `json:"useful_llrs"`
	Long          int64         `json:"long_llrs"`
	LongestRepeat int64         `json:"longest_repeat"`
	Sections      []jsonSection `json:"sections"`
	Records       []jsonRecord  `json:"records"`
}

type jsonSection struct {
	Tag  string `json:"tag"`
	Size int64  `json:"size"`
}

type jsonRecord struct {
	Name   string `json:"name"`
	Length int64  `json:"length"`
}

func writeInfoJSON(out io.Writer, ix *reader.Index) error {
	info := ix.Info()
	doc := jsonInfo{
		FormatVersion: info.Version, FileSize: info.FileSize,
		Alphabet: info.Alphabet.String(), Strands: strandsIndexed(info.BothStrands), Lean: info.Lean,
		Mismatches: info.Mismatches, MinLength: info.MinLength,
		RecordCount: info.Records, Positions: info.Positions, Breaks: info.Breaks,
		Useful: info.Useful, Long: info.Long, LongestRepeat: info.LongestRepeat,
	}
	for _, s := range info.Sections {
		doc.Sections = append(doc.Sections, jsonSection{s.Tag, s.Size})
	}
	for rec, err := range ix.Records() {
		if err != nil {
			return err
		}
		doc.Records = append(doc.Records, jsonRecord{rec.Name(), rec.Len()})
	}
	return writeJSON(out, doc)
}

type jsonPart struct {
	Part        int    `json:"part"`
	Parts       int    `json:"parts"`
	Fingerprint string `json:"fingerprint"`
	FileSize    int64  `json:"file_size"`
	Alphabet    string `json:"alphabet"`
	Strands     string `json:"strands"`
	Lean        bool   `json:"lean"`
	Mismatches  int    `json:"mismatches"`
	MinLength   int64  `json:"min_length"`
	RecordCount int64  `json:"record_count"`
	Positions   int64  `json:"positions"`
	Repeats     int64  `json:"repeats"`
}

func writePartJSON(out io.Writer, p builder.PartInfo) error {
	return writeJSON(out, jsonPart{
		Part: p.Part, Parts: p.Parts, Fingerprint: fingerprint(p), FileSize: p.FileSize,
		Alphabet: p.Alphabet.String(), Strands: strandsIndexed(p.BothStrands), Lean: p.Lean,
		Mismatches: p.Mismatches, MinLength: p.MinLength,
		RecordCount: p.Records, Positions: p.Positions, Repeats: p.Repeats,
	})
}

func writeJSON[T jsonInfo | jsonPart](out io.Writer, doc T) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(doc)
}
