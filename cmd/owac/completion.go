package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/alecthomas/kong"
)

type completionCmd struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish."`
}

func (*completionCmd) Help() string {
	return `Examples:

	source <(owac completion bash)
	owac completion zsh > "${fpath[1]}/_owac"
	owac completion fish > ~/.config/fish/completions/owac.fish`
}

func (c *completionCmd) run(con *console) error {
	app, err := newParser(con, commands())
	if err != nil {
		return err
	}
	write := map[string]func(io.Writer, []*kong.Node){"bash": completeBash, "zsh": completeZsh, "fish": completeFish}
	write[c.Shell](con.stdout, app.Model.Children)
	return nil
}

// flagsOf lists a command's flags, --help included.
func flagsOf(command *kong.Node) (flags []*kong.Flag) {
	for _, group := range command.AllFlags(true) {
		flags = append(flags, group...)
	}
	return flags
}

func spellings(flag *kong.Flag) []string {
	if flag.Short == 0 {
		return []string{"--" + flag.Name}
	}
	return []string{"--" + flag.Name, "-" + string(flag.Short)}
}

// choices returns the values that a flag or argument allows, or "" if any.
func choices(value *kong.Value) string { return strings.ReplaceAll(value.Enum, ",", " ") }

func takesPath(flag *kong.Flag) bool { return flag.PlaceHolder == "FILE" || flag.PlaceHolder == "DIR" }

// argumentChoices is choices for a command's first argument.
func argumentChoices(command *kong.Node) string {
	if len(command.Positional) == 0 {
		return ""
	}
	return choices(command.Positional[0])
}

func firstSentence(help string) string {
	sentence, _, _ := strings.Cut(help, ". ")
	return strings.TrimSuffix(sentence, ".")
}

func completeBash(w io.Writer, commands []*kong.Node) {
	var names []string
	var cases strings.Builder
	for _, command := range commands {
		names = append(names, command.Name)
		var flags []string
		for _, flag := range flagsOf(command) {
			flags = append(flags, spellings(flag)...)
			if values := choices(flag.Value); values != "" {
				fmt.Fprintf(&cases, "    %s:--%s:*) words=%q ;;\n", command.Name, flag.Name, values)
			}
		}
		fmt.Fprintf(&cases, "    %s:*:-*) words=%q ;;\n", command.Name, strings.Join(flags, " "))
		if values := argumentChoices(command); values != "" {
			fmt.Fprintf(&cases, "    %s:*) words=%q ;;\n", command.Name, values)
		}
	}
	fmt.Fprintf(w, `_owac() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} words=
  if [[ $word == = ]]; then word=; elif [[ $before == = ]]; then before=${COMP_WORDS[COMP_CWORD-2]}; fi
  if ((COMP_CWORD == 1)); then words=%q; else case ${COMP_WORDS[1]}:$before:$word in
%s  esac; fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _owac owac
`, strings.Join(names, " "), cases.String())
}

func completeZsh(w io.Writer, commands []*kong.Node) {
	escape := strings.NewReplacer(`'`, `'\''`, `[`, `\[`, `]`, `\]`, `:`, `\:`).Replace
	fmt.Fprint(w, "#compdef owac\n\n_owac() {\n  if ((CURRENT == 2)); then\n    local -a names=(\n")
	for _, command := range commands {
		fmt.Fprintf(w, "      '%s:%s'\n", command.Name, escape(firstSentence(command.Help)))
	}
	fmt.Fprint(w, "    )\n    _describe command names\n    return\n  fi\n  shift words\n  ((CURRENT--))\n  case $words[1] in\n")
	for _, command := range commands {
		fmt.Fprintf(w, "    %s) _arguments \\\n", command.Name)
		for _, flag := range flagsOf(command) {
			for _, spelling := range spellings(flag) {
				fmt.Fprintf(w, "      '*%s[%s]%s' \\\n", spelling, escape(firstSentence(flag.Help)), zshValue(flag))
			}
		}
		if values := argumentChoices(command); values != "" {
			fmt.Fprintf(w, "      ':value:(%s)' ;;\n", values)
		} else {
			fmt.Fprint(w, "      '*:file:_files' ;;\n")
		}
	}
	fmt.Fprint(w, "  esac\n}\n\nif [[ $funcstack[1] == _owac ]]; then _owac \"$@\"; else compdef _owac owac; fi\n")
}

func zshValue(flag *kong.Flag) string {
	switch {
	case flag.IsBool():
		return ""
	case flag.Enum != "":
		return ":value:(" + choices(flag.Value) + ")"
	case takesPath(flag):
		return ":file:_files"
	}
	return ":value: "
}

func completeFish(w io.Writer, commands []*kong.Node) {
	escape := strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace
	for _, command := range commands {
		fmt.Fprintf(w, "complete -c owac -n __fish_use_subcommand -f -a %s -d '%s'\n", command.Name, escape(firstSentence(command.Help)))
		within := fmt.Sprintf("complete -c owac -n '__fish_seen_subcommand_from %s'", command.Name)
		if values := argumentChoices(command); values != "" {
			fmt.Fprintf(w, "%s -f -a '%s'\n", within, values)
		}
		for _, flag := range flagsOf(command) {
			short := ""
			if flag.Short != 0 {
				short = " -s " + string(flag.Short)
			}
			fmt.Fprintf(w, "%s -l %s%s%s -d '%s'\n", within, flag.Name, short, fishValue(flag), escape(firstSentence(flag.Help)))
		}
	}
}

func fishValue(flag *kong.Flag) string {
	switch {
	case flag.IsBool():
		return ""
	case flag.Enum != "":
		return " -x -a '" + choices(flag.Value) + "'"
	case takesPath(flag):
		return " -r -F"
	}
	return " -x"
}
