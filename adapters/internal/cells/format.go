package cells

import (
	"regexp"
	"strings"
)

// format is what a cell's number format says about its meaning.
type format struct {
	kind                Kind // Number, Date or Clock
	hasTime, hasSeconds bool
	width               int // digits that it pads to with zeros
	prefix, suffix      string
}

var general = format{kind: Number}

// formatOf gives the format with a number, which the workbook defines or else the file standard does.
func formatOf(id int, defined map[int]string) format {
	if code, ok := defined[id]; ok {
		return parseFormat(code)
	}
	switch {
	case id == 22:
		return format{kind: Date, hasTime: true}
	case id == 18, id == 20, id == 32, id == 34:
		return format{kind: Clock}
	case id == 19, id == 21, id == 33, id == 35, id >= 45 && id <= 47:
		return format{kind: Clock, hasSeconds: true}
	case id >= 14 && id <= 17, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return format{kind: Date}
	}
	return general
}

// formatPart is a quoted text, an escaped character, padding, a bracket, or any one character.
var formatPart = regexp.MustCompile(`(?is)"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|am/pm|.`)

func parseFormat(code string) format {
	f, symbols := general, ""
	for _, part := range formatPart.FindAllString(code[:min(len(code), 255)], -1) {
		lower := strings.ToLower(part)
		if part == ";" {
			break
		}
		switch {
		case lower == "general":
			symbols += "#"
		case part[0] == '"' || part[0] == '\\' || part == " " || part == "/" && !strings.Contains(symbols, "?"):
			if literal := strings.Trim(part, `"\`); symbols == "" {
				f.prefix += literal
			} else {
				f.suffix += literal
			}
		case part[0] == '[' && strings.Trim(lower, "[]hms") == "", len(part) == 1:
			symbols += strings.Trim(lower, "[]")
			if strings.ContainsAny(part, "0#?") {
				f.suffix = ""
			}
		}
	}
	return f.with(symbols)
}

func (f format) with(symbols string) format {
	hasTime := strings.ContainsAny(symbols, "hs")
	switch {
	case strings.ContainsAny(symbols, "yd"), strings.Contains(symbols, "mmm"):
		return format{kind: Date, hasTime: hasTime}
	case hasTime, strings.Contains(symbols, "m"):
		return format{kind: Clock, hasSeconds: strings.Contains(symbols, "s")}
	case strings.Trim(symbols, "0") == "":
		f.width = len(symbols)
	}
	f.prefix, f.suffix = strings.TrimLeft(f.prefix, " "), strings.TrimRight(f.suffix, " ")
	return f
}

// show spells a number in full, with the zeros and words that the format adds.
func (f format) show(v float64) string {
	text := digits(v)
	if len(text) < f.width && !strings.ContainsAny(text, "-.e") {
		text = strings.Repeat("0", f.width-len(text)) + text
	}
	if f.prefix == "" && f.suffix == "" {
		return text
	}
	return clean(f.prefix + text + f.suffix)
}
