package book

import (
	"math"
	"strings"
)

// Width estimates how wide one line of text is in this style, erring on the wide side.
func (s Style) Width(text string) float64 {
	var sum float64
	for _, r := range text {
		sum += runeWidth(r)
	}
	if s.Bold {
		sum *= 1.04
	}
	return sum * s.size() / 11
}

// runeWidth is for Calibri at 11 points.
func runeWidth(r rune) float64 {
	switch r {
	case ' ', 'i', 'l', 'j', 'I', '.', ',', ':', ';', '\'':
		return 4
	case 'f', 'r', 't', '-', '(', ')', '!':
		return 5.2
	case 'm', 'w', 'M', 'W', '@', '%':
		return 12.5
	}
	switch {
	case r >= 0x1100:
		return 15
	case r >= 'A' && r <= 'Z' || r > 0x7f:
		return 9
	}
	return 7.6
}

// height is what text needs when it is wrapped at a width.
func (s Style) height(text string, width float64) float64 {
	var lines float64
	for line := range strings.Lines(text) {
		lines++
		var used float64
		for word := range strings.SplitAfterSeq(line, " ") {
			w := s.Width(word)
			if used > 0 && used+w > width {
				lines, used = lines+1, 0
			}
			lines += math.Floor(w / width)
			used += math.Mod(w, width)
		}
	}
	return max(lines, 1)*s.size()*1.8 + 5
}

// Shorten cuts text to a number of characters, and marks the cut.
func Shorten(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}
