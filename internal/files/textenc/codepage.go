package textenc

import (
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
)

// windowsNames are the names that Windows and Python use and the registries lack.
var windowsNames = map[string]string{
	"cp874": "windows-874", "cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
	"latin-1": "latin1", "latin-2": "latin2", "mac-roman": "macintosh", "utf-8-sig": "utf-8",
}

func byName(name string) encoding.Encoding {
	name = strings.ToLower(name)
	if standard, found := windowsNames[name]; found {
		name = standard
	}
	if e, err := htmlindex.Get(name); err == nil && e != encoding.Replacement {
		return e
	}
	e, _ := ianaindex.IANA.Encoding(name) // nil if the name is unknown
	return e
}

// IsKnown reports whether DecodeAs takes the name of an encoding.
func IsKnown(name string) bool { return byName(name) != nil }

// DecodeAs is DecodeString for a named encoding. A file that is plainly Unicode
// is read as such, since it has been saved again after the name was written.
func DecodeAs(raw, name string) (string, error) {
	stated := byName(name)
	if stated == nil {
		return "", &Error{Cause: fmt.Sprintf("there is no encoding %q", name)}
	}
	if _, wide := wideEncoding(raw); wide != nil || strings.HasPrefix(raw, bom) || isPlainlyUTF8(raw, stated) {
		return DecodeString(raw)
	}
	text, err := stated.NewDecoder().String(raw)
	if before, _, damaged := strings.Cut(text, "\uFFFD"); damaged || err != nil {
		return "", fault(before, "the text is not "+name)
	}
	return DecodeString(text)
}

// isPlainlyUTF8 allows for the short words of two-byte code pages that happen to
// be UTF-8 for letters below U+0800.
func isPlainlyUTF8(raw string, stated encoding.Encoding) bool {
	least := rune(0x800)
	if _, oneByte := stated.(*charmap.Charmap); oneByte {
		least = utf8.RuneSelf
	}
	return utf8.ValidString(raw) && strings.ContainsFunc(raw, func(r rune) bool { return r >= least })
}

// DecodeLabels is DecodeString for a table, whose words may be too short to show
// their code page at once. Besides an error, it returns as doubt the first word
// that looks garbled when read as Windows-1252.
func DecodeLabels(raw string) (text string, doubt *Error, err error) {
	text, err = DecodeString(raw)
	if err != nil || len(text) <= len(raw) { // Windows-1252 always grows
		return text, nil, err
	}
	if _, wide := wideEncoding(raw); wide != nil {
		return text, nil, nil
	}
	at, first, western := 0, "", 0
	foreign := map[string]bool{}
	for start, word := range accentedWords(text) {
		switch letters := []rune(word); {
		case isForeign(letters):
			foreign[word] = foreign[word] || len(letters) > 2
		case !isGarbled(letters) && !easternLetters().MatchString(word):
			western++
			continue
		}
		if first == "" {
			at, first = start, word
		}
	}
	long := 0
	for _, isLong := range foreign {
		if isLong {
			long++
		}
	}
	switch {
	case long > 1 && long > western:
		return "", nil, otherCodePage(text[:at])
	case first != "":
		doubt = fault(text[:at], fmt.Sprintf("%q looks garbled: the file is not UTF-8, and was read as Windows-1252", first))
	}
	return text, doubt, nil
}

func otherCodePage(before string) *Error {
	e := fault(before, "the text is not UTF-8, UTF-16 or Windows-1252; save the file as UTF-8")
	e.OtherCodePage = true
	return e
}

// accentedWords yields the words that are not ASCII, with their offsets.
func accentedWords(text string) func(func(int, string) bool) {
	inWord := func(c byte) bool { return c >= utf8.RuneSelf || (c|0x20)-'a' < 26 }
	return func(yield func(int, string) bool) {
		for i := 0; i < len(text); i++ {
			if text[i] < utf8.RuneSelf {
				continue
			}
			start := i
			for start > 0 && inWord(text[start-1]) {
				start--
			}
			for i < len(text) && inWord(text[i]) {
				i++
			}
			if !yield(start, text[start:i]) {
				return
			}
		}
	}
}

// typography is what western text sets next to letters and within words.
const typography = "\u00a0\u00ad’‘´·–—…×°®™©ºª"

// isForeign reports whether a word is made of different accented letters and
// signs alone, as the words of other alphabets are when read as Windows-1252.
func isForeign(word []rune) bool {
	distinct, letters := map[rune]bool{}, 0
	for _, r := range word {
		switch {
		case r < utf8.RuneSelf:
			return false
		case strings.ContainsRune("\u00a0’‘–—…“”„«»€£", r):
		case strings.ContainsRune("ÅÄÖÆØåäöæøÞþÐð", r) && len(word) < 4: // Nordic words of two letters or three
			distinct[r] = true
			letters--
		default:
			distinct[r] = true
			letters++
		}
	}
	return len(distinct) > 1 && letters > 0
}

// easternLetters matches what common Turkish, Hungarian and Czech letters become
// in Windows-1252, in places where Icelandic, Portuguese, Estonian and Danish never have them.
var easternLetters = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`Ý[sz]|ýþ|ðý|þç|[üç]\pL*[ýþð]|[ýþð]\pL*[üç]|\pLþ$|[aeiu]þ[eklmt]|` +
		`yõ[^e]|\pL[lrstz]õ$|õ[^e]\pL*[áéíóú]|[áéíóú]\pL*õ[^e]|` +
		`ø[íá]|[íá]è|èí|È[eá]|ìø|zeò$`)
})

// isGarbled reports whether a word has what no western word has, but what
// Central European, DOS, Mac and Japanese text shows when read as Windows-1252.
func isGarbled(word []rune) bool {
	for i, r := range word {
		if r < utf8.RuneSelf || strings.ContainsRune(typography, r) {
			continue
		}
		before, after := ' ', ' '
		if i > 0 {
			before = word[i-1]
		}
		if i+1 < len(word) {
			after = word[i+1]
		}
		follows, leads := unicode.IsLetter(before), unicode.IsLetter(after)
		switch {
		case !unicode.IsLetter(r) && follows && leads && !strings.ContainsRune("€£²", r), // Bia³ystok, K”ln
			strings.ContainsRune("£¯¥³¹", r) && leads && (after >= utf8.RuneSelf || r == '¯'), // £ódŸ
			unicode.IsUpper(r) && unicode.IsLower(before) && r != 'É' && r != 'Ø',             // ZŸrich
			r == 'Ÿ' && unicode.IsLower(after), r == 'ƒ' && leads,
			r == 'ñ' && follows && strings.ContainsRune(" cks", after), // Gdañsk
			r == 'ì' && follows && strings.ContainsRune("jkv", after):  // Budìjovice
			return true
		}
	}
	return false
}
