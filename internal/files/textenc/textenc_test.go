package textenc

import (
	"encoding/binary"
	"errors"
	"strings"
	"testing"
	"unicode/utf16"
)

func wide(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestDecode(t *testing.T) {
	const text = "item,größe\r\ncafé,5 €\n"
	var utf32 []byte
	for _, r := range bom + text {
		utf32 = binary.LittleEndian.AppendUint32(utf32, uint32(r))
	}
	for name, data := range map[string]string{
		"UTF-8":             text,
		"marked":            bom + text,
		"marked twice":      bom + bom + text,
		"Ctrl-Z":            text + "\x1a",
		"UTF-16LE":          wide(bom+text, binary.LittleEndian),
		"UTF-16BE":          wide(bom+text, binary.BigEndian),
		"unmarked UTF-16LE": wide(text, binary.LittleEndian),
		"unmarked UTF-16BE": wide(text, binary.BigEndian),
		"UTF-32":            string(utf32),
		"Windows-1252":      "item,gr\xf6\xdfe\r\ncaf\xe9,5 \x80\n",
	} {
		if got, err := Decode([]byte(data)); got != text || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for _, c := range []struct {
		data  string
		line  int
		cause string
	}{
		{"a\nb\x00\x01\x02 and more", 2, "not a text file"},
		{"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", 3, "not a text file"},
		{"café\r\nthé\rcaf\xe9", 3, "byte 0xE9"},
		{bom + "a\n\xe9 \xe9", 2, "byte 0xE9"},
		{"city\n\xcc\xee\xf1\xea\xe2\xe0\n", 2, "save the file as UTF-8"}, // Windows-1251
		{"city\nM\x81nchen\n", 2, "save the file as UTF-8"},               // DOS
		{wide(bom+"a\nbc", binary.LittleEndian)[:9], 2, "cut short"},
	} {
		_, err := Decode([]byte(c.data))
		if e, ok := errors.AsType[*Error](err); !ok || e.Line != c.line || !strings.Contains(e.Cause, c.cause) {
			t.Errorf("%q: got %v, want line %d and %q", c.data, err, c.line, c.cause)
		}
	}
}

func TestDecodeLabels(t *testing.T) {
	for name, words := range map[string]string{
		"windows-1250": "Łódź", "windows-1251": "Уфа", "iso-8859-7": "Χίος", "cp850": "Köln",
		"macintosh": "Zürich", "shift_jis": "東京", "gbk": "北京", "cp949": "서울", "big5": "高雄",
	} {
		raw, _ := byName(name).NewEncoder().String("city\n" + words + "\n")
		if _, doubt, err := DecodeLabels(raw); doubt == nil && err == nil {
			t.Errorf("%s: %s is garbled without a word", name, words)
		}
		if got, err := DecodeAs(raw, name); got != "city\n"+words+"\n" || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
	const western = "Å,à,öö,Þú,m³,£m,€€,°C,½,µg,“é”,l’Haÿ,¿Qué?,Año,Forlì,São João,Œuvre,Šibenik,ÅÄÖ,n°,5×3,«à»\n"
	raw, _ := byName("windows-1252").NewEncoder().String(western)
	if got, doubt, err := DecodeLabels(raw); got != western || doubt != nil || err != nil {
		t.Errorf("got %q, %v, %v", got, doubt, err)
	}
}
