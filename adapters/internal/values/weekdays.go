package values

import (
	"regexp"
	"slices"
	"strings"
	"time"
)

var (
	everyDay  = SetOf("daily, every day, all, all days, all week, 24/7")
	workDays  = SetOf("weekdays, weekday, workdays, working days, m-f")
	weekend   = SetOf("weekend, weekends")
	dayRange  = regexp.MustCompile(`\s*(?:-|\.\.+|\bto\b|\bthru\b|\bthrough\b|\buntil\b)\s*`)
	dayBreaks = regexp.MustCompile(`(?:[,;/+& ]|\band\b)+`)
)

// Weekdays reads "Mon-Fri", "Saturday", "Mon, Wed", "Fri to Mon", "1-5" or "daily".
// The function translate gives the English for a word of another language.
func Weekdays(text string, translate func(string) string) ([]time.Weekday, bool) {
	switch text = translate(text); {
	case everyDay.Has(text) || text == "*":
		text = "mon-sun"
	case workDays.Has(text):
		text = "mon-fri"
	case weekend.Has(text):
		text = "sat-sun"
	}
	var days []time.Weekday
	for _, item := range dayBreaks.Split(dayRange.ReplaceAllString(plain(text), "-"), -1) {
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		}
		first, ok := Weekday(translate(from))
		last, alsoOK := Weekday(translate(to))
		if !ok || !alsoOK {
			return nil, false
		}
		for n := range (last-first+7)%7 + 1 {
			if day := (first + n) % 7; !slices.Contains(days, day) {
				days = append(days, day)
			}
		}
	}
	return days, true
}

// Weekday reads a day's name, two or more of its first letters, or its number from Monday as 1.
func Weekday(text string) (time.Weekday, bool) {
	word := Word(text)
	if len(word) == 1 && word >= "1" && word <= "7" {
		return time.Weekday(word[0]-'0') % 7, true
	}
	for day := time.Sunday; day <= time.Saturday; day++ {
		if len(word) >= 2 && strings.HasPrefix(strings.ToLower(day.String())+"s", word) {
			return day, true
		}
	}
	return 0, false
}

// SplitRange cuts "06:00-14:00" or "6 to 14" in two.
func SplitRange(text string) (from, to string, ok bool) {
	ends := dayRange.Split(plain(text), 3)
	if len(ends) != 2 {
		return "", "", false
	}
	return ends[0], ends[1], true
}
