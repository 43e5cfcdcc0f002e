package table

import (
	"regexp"
	"strings"
	"sync"
)

// The words in this file are hints, which count only with a row's shape, place or numbers.

// wordSet builds its set on first use, so that other commands start without it.
func wordSet(words string) func() map[string]bool {
	return sync.OnceValue(func() map[string]bool {
		set := map[string]bool{}
		for word := range strings.FieldsSeq(words) {
			set[loose(word)] = true
		}
		return set
	})
}

const timeWords = `date dates datetime timestamp time period time_period day month year quarter index observation_date
	datum jahr monat année mois fecha año data rok дата год 日付 日期`

// indexWords name a column of dates or row numbers.
var indexWords = wordSet(timeWords)

// headingWords commonly name a column of keys.
var headingWords = wordSet(timeWords + ` name names id key code label item items product sku part asset ticker symbol
	scenario case city town country region site node person employee customer client supplier project task job from
	artikel produkt stadt land nom ville pays produit nombre nome nazwa miasto имя название город 名前 氏名 名称`)

// plainHeadingWords are those that no member is likely to be called, as a shift may be called Day.
var plainHeadingWords = wordSet(`name names id key code label item items sku ticker symbol scenario date datum artikel nom nombre nome nazwa имя название 名前 氏名 名称`)

// tierWords start the further rows of a statistical office's header.
var tierWords = wordSet(`unit units cdid series series_id series_code series_name description frequency currency source
	einheit unité unidad unità eenheid 単位 单位`)

func isHeadingWord(cell string) bool { return len(cell) < 32 && headingWords()[loose(cell)] }

// noteStart matches the ways in which a note says that it is one.
var noteStart = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(?:(?:data )?(?:sources?|notes?|footnotes?|remarks?|legend|n\.?b\.?|quellen?|hinweise?|anmerkung(?:en)?|` +
		`remarques?|champ|fuentes?|fonte|notas?|bron|källa|źródło|uwag[ai]|источник|примечани[ея]|出典|出所|資料|注|備考|资料来源|数据来源|来源|` +
		`data from database|(?:available|observation) flags)(?: ?\d)?[\s\pZ]*[:：]|©|\(c\) |copyright(?::| ©| \(c\)|.* (?:19|20)\d\d\b)|[_=-]{5,}$|special values?:?$|` +
		`\(\d+ rows?(?: affected)?\)$|# \S+ \S)`)
})

// stampStart matches the line that says when or by whom a file was made.
var stampStart = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(?:(?:data|last|report) )?(?:(?:exported|generated|created|printed|updated|downloaded|extracted|retrieved|prepared|` +
		`as of|erstellt|exportiert)(?: (?:on|at|am))?(?: ?:| \d+[-/. ]\w+[-/. ]\d)|stand(?::$|:? \d+[-/. ]+\pL*\d* ?[-/.]?\d)|(?:exported|prepared) by \S|` +
		`(?:exported|generated|created|prepared) by(?::| .* \d))`)
})

func saysItIsNote(cell string) bool {
	return noteStart().MatchString(cell) && !strings.HasPrefix(cell, "# of ") || stampStart().MatchString(cell)
}

// footnoteSign matches the sign that ties a footnote to its cell, and the first two words after it.
var footnoteSign = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:[*†‡¹²³※]+ ?|[(\[]?(?:\d\d?|[a-z]|[nN]ote \d+)[)\]] )\pL\S* \S`)
})

// TotalName is how strongly a label suggests a sum or an average.
type TotalName uint8

// The degrees of TotalName.
const (
	NoTotal      TotalName = iota
	MaybeTotal             // such as "Average" or "Total Energies": only the numbers can tell
	LikelyTotal            // such as "Total" or "Total (EUR)"
	CertainTotal           // such as "Subtotal", which nothing else is called
)

var (
	certainTotals = wordSet(`weighted_average overall_average column_total row_total subtotal subtotals grand_total gesamtergebnis gesamtsumme zwischensumme total_général total_general sous_total
		subtotaal eindtotaal totale_complessivo total_geral suma_końcowa общий_итог 小計 小计 総計 总计`)
	likelyTotals = wordSet(`total totals sum summe gesamt insgesamt totale totaal totalt totaux summa suma razem ogółem celkem összesen
		yhteensä toplam итого итог всего разом 合計 合计 합계`)
	sumWords       = wordSet(`all world 全国 ergebnis 計 계`)
	meanWords      = wordSet(`average avg mean durchschnitt mittelwert moyenne media média promedio gemiddelde średnia среднее 平均 평균`)
	sumOrMeanWords = wordSet(`overall ensemble`)
)

// NamesTotal judges a label by its words.
func NamesTotal(label string) TotalName {
	const longest = 80
	if len(label) > longest {
		return NoTotal
	}
	words := labelWords(label)
	switch joined := strings.Join(words, ""); {
	case certainTotals()[joined]:
		return CertainTotal
	case likelyTotals()[joined]:
		return LikelyTotal
	}
	if sum, mean := claims(words); sum || mean || statisticOf(words) != nil {
		return MaybeTotal
	}
	return NoTotal
}

func labelWords(label string) []string {
	name, _, _ := strings.Cut(label, "(")
	name = strings.TrimRight(name, "0123456789 ") // as in "Total: 12" or "Total 2024"
	return foldedWords(strings.Map(func(r rune) rune {
		if strings.ContainsRune(":-–.,*/=", r) {
			return ' '
		}
		return r
	}, name))
}

// claims tells what the words of a label can stand for. A total may hold means, as of prices.
func claims(words []string) (sum, mean bool) {
	for _, word := range words {
		both := certainTotals()[word] || likelyTotals()[word] || sumOrMeanWords()[word]
		sum, mean = sum || both || sumWords()[word], mean || both || meanWords()[word]
	}
	return sum, mean || len(words) == 1 && words[0] == "all"
}
