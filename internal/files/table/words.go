package table

import (
	"regexp"
	"strings"
	"sync"

	"github.com/owac/owac/internal/language/suggest"
)

// These are all the words that the reader knows. None leaves out a row that holds a value.

// wordSet returns a test that ignores letter case, spaces and underscores. It
// builds its set on first use, so that other commands start without it.
func wordSet(words string) func(string) bool {
	const longest = 40
	set := sync.OnceValue(func() map[string]bool {
		set := map[string]bool{}
		for word := range strings.FieldsSeq(words) {
			set[suggest.Loose(word)] = true
		}
		return set
	})
	return func(cell string) bool { return len(cell) <= longest && set()[suggest.Loose(cell)] }
}

const (
	// cueWords start a note, if a colon follows.
	cueWords = `source sources data_source data_sources note notes data_note data_notes footnote footnotes remark remarks
		legend nb n.b. copyright data_from_database available_flags observation_flags quelle quellen hinweis hinweise
		anmerkung anmerkungen remarque remarques champ fuente fuentes fonte nota notas bron källa źródło uwaga uwagi
		источник примечание примечания 出典 出所 資料 注 備考 资料来源 数据来源 来源`
	// dateWords and periodWords name a column of dates. A shift or a tariff may be called like a period too.
	dateWords   = `date dates datetime timestamp year time_period observation_date datum jahr année fecha año rok дата год 日付 日期 `
	periodWords = `time period day month quarter index data monat mois `
	// nameWords head a column of keys, and tierWords a further row of the header. Few members are called so.
	nameWords = `name names id key code label item items sku ticker symbol scenario artikel nom nombre nome nazwa
		имя название 名前 氏名 名称 `
	tierWords = `unit units cdid series series_id series_code series_name description frequency currency country region
		einheit unité unidad unità eenheid 単位 单位 `
	// cornerWords often name the keys, and may name a member too. They only clear a header of suspicion.
	cornerWords = `product part asset case city town site node plant person employee customer
		client supplier project task job shift type from size level produkt stadt land ville pays produit miasto город `

	totalWords = `total totals sum summe gesamt insgesamt totale totaal totalt totaux summa suma razem ogółem celkem
		összesen yhteensä toplam итого итог всего разом 合計 合计 합계 `
	subtotalWords = `subtotal subtotals grand_total column_total row_total weighted_average overall_average gesamtergebnis
		gesamtsumme zwischensumme total_général total_general sous_total subtotaal eindtotaal totale_complessivo
		total_geral suma_końcowa общий_итог 小計 小计 総計 总计 `
	wholeWords     = `all overall world ensemble ergebnis 全国 計 계 `
	statisticWords = `average avg mean median min minimum max maximum sd std stdev std_dev standard_deviation
		durchschnitt mittelwert moyenne média promedio gemiddelde średnia среднее 平均 평균`
)

var (
	isCueWord      = wordSet(cueWords)
	namesDates     = wordSet(dateWords)
	namesPeriods   = wordSet(dateWords + periodWords)
	namesHeader    = wordSet(nameWords + `date datum`)
	namesTier      = wordSet(dateWords + nameWords + tierWords)
	namesKeys      = wordSet(dateWords + periodWords + nameWords + tierWords + cornerWords)
	namesTotal     = wordSet(totalWords)
	namesSubtotal  = wordSet(subtotalWords)
	namesWhole     = wordSet(totalWords + subtotalWords + wholeWords)
	namesStatistic = wordSet(statisticWords)
)

// cuePattern matches a copyright, a comment, a drawn line, a database's count of
// rows, and a line that says when or by whom the file was made.
var cuePattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(?:©|(?:copyright|\(c\)) (?:©|\(c\)|(?:19|20)\d\d\b)|` +
		`# \pL\S* \S|[_=-]{5,}$|\(\d+ rows?(?: affected)?\)$|` +
		`(?:(?:data|last|report) )?(?:exported|generated|created|printed|updated|downloaded|extracted|retrieved|prepared|` +
		`as of|erstellt|exportiert)(?: (?:on|at|am))?(?: ?:| \d+[-/. ]\w+[-/. ]\d| by(?::| .* \d))|` +
		`(?:(?:exported|prepared) by|\(c\)) (?-i:\p{Lu})|stand(?::$|:? \d+[-/. ]+\pL*\d* ?[-/.]?\d))`)
})

// isCue reports whether a cell says unmistakably that it is a note.
func isCue(cell string) bool {
	if !strings.ContainsAny(cell, " :：©_=-") {
		return false
	}
	colon := strings.IndexAny(cell, ":：")
	if colon >= 0 && isCueWord(strings.TrimRight(cell[:colon], "0123456789")) {
		return true
	}
	return cuePattern().MatchString(cell) && !strings.HasPrefix(cell, "# of ")
}

// hintPattern matches starts that notes often have, and labels sometimes: a
// footnote's sign, a copyright without a year after it, and Eurostat's legend.
var hintPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(?:(?:[*†‡¹²³※]+ ?|[(\[]?(?:\d\d?|[a-z]|note \d+)[)\]] )\pL|` +
		`copyright .*\d{4}|special values?:?$)`)
})

func isHint(cell string) bool { return hintPattern().MatchString(cell) }
