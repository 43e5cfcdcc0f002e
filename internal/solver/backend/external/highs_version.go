package external

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// leastHiGHS is the first release that saves its improving solutions.
const leastHiGHS = "1.5.3"

// checkHiGHS refuses a release that lacks an option which every run needs. It
// offers the option, since old releases have no --version. A program that fails
// in another way is left to say so in a solve.
func checkHiGHS(path string) error {
	log, _ := ask(context.Background(), path, []string{"--options_file", highsOptionsFile, modelFile}, func(folder string) error {
		return os.WriteFile(filepath.Join(folder, highsOptionsFile), []byte(highsSavesImproving+" = true\n"), 0o600)
	})
	if strings.Contains(log, `"`+highsSavesImproving+`" is unknown`) {
		return errors.New("the program highs is too old, as it lacks the option " + highsSavesImproving + "; owac needs HiGHS " + leastHiGHS + " or later")
	}
	return nil
}
