package owac_test

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^ *```(\\w*)\\n(.*?)^ *```$")
	inlineCode  = regexp.MustCompile("`[^`\\n]*`")
	link        = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)
)

// pages returns the text of each page of the manual, by its path.
func pages(t *testing.T) map[string]string {
	texts := map[string]string{}
	for _, pattern := range []string{"*.md", "docs/*.md", "examples/*.md"} {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			texts[path] = string(text)
		}
	}
	return texts
}

func TestModelsInTheDocsCompile(t *testing.T) {
	models := 0
	for path, text := range pages(t) {
		for _, block := range fencedBlock.FindAllStringSubmatch(text, -1) {
			if block[1] != "owa" || filepath.Base(path) == "cookbook.md" { // cmd/owac runs the recipes
				continue
			}
			models++
			problem, err := owac.LoadText(t.Context(), "examples/block.owa", []byte(block[2]), owac.Options{})
			if err == nil {
				_, err = problem.Compile(t.Context(), io.Discard, owac.CompileOptions{Objective: problem.Model.Objective.Name.String()})
			}
			if err != nil {
				t.Errorf("%s: %v\nin:\n%s", path, err, block[2])
			}
		}
	}
	if models == 0 {
		t.Error("no models were found")
	}
}

func TestLinksInTheDocsResolve(t *testing.T) {
	texts := pages(t)
	for path, text := range texts {
		prose := inlineCode.ReplaceAllString(fencedBlock.ReplaceAllString(text, ""), "")
		for _, match := range link.FindAllStringSubmatch(prose, -1) {
			if strings.Contains(match[1], "://") {
				continue
			}
			file, anchor, _ := strings.Cut(match[1], "#")
			target := path
			if file != "" {
				target = filepath.Join(filepath.Dir(path), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			} else if page, ok := texts[target]; ok && anchor != "" && !slices.Contains(anchors(page), anchor) {
				t.Errorf("%s: %s has no heading #%s", path, target, anchor)
			}
		}
	}
}

// anchors returns the names that GitHub gives the headings of a page.
func anchors(page string) (names []string) {
	for _, match := range heading.FindAllStringSubmatch(fencedBlock.ReplaceAllString(page, ""), -1) {
		names = append(names, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return names
}
