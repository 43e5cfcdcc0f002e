package literal

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestShortDecimalAgreesWithStrconv(t *testing.T) {
	const signs = "0123456789012345678901234567890123456789.,-e"
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		text := make([]byte, random.IntN(ExactDigits+1))
		for i := range text {
			text[i] = signs[random.IntN(len(signs))]
		}
		want, err := strconv.ParseFloat(strings.Replace(string(text), ",", ".", 1), 64)
		short := err == nil && !strings.Contains(string(text), "e")
		if got, _, _, ok := ShortDecimal(string(text)); ok != short || ok && got != want {
			t.Fatalf("%q is read as %v, %v", text, got, ok)
		}
	}
}

func TestDay(t *testing.T) {
	for label, want := range map[string]string{
		"2024/1/2": "2024-01-02", "20240102": "2024-01-02", "2 Jan 2024": "2024-01-02",
		"02.01.2024 00:00": "2024-01-02", "1/2/2024": "", "2024-01-02 12:00": "", "10240102": "",
	} {
		if got, _ := Day(label); got != want {
			t.Errorf("%s is the day %q, not %q", label, got, want)
		}
	}
}
