package check

import (
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/message"
	"github.com/sscript-lang/sscript/source"
)

// Rules returns the rules, errors first.
func Rules() []source.Rule {
	return []source.Rule{
		ruleSyntax, ruleReservedWord, ruleType, ruleUndefined, ruleField, ruleCall, ruleFile, ruleDivZero, ruleIndex,
		ruleTranslation, ruleMaybeUndefined, ruleMaybeMissing, ruleUnused, ruleNoEffect, ruleMinusContinuation,
		ruleEndlessLoop, ruleAlias, ruleVectorJoin, ruleFuzz, ruleLongNumber, ruleTrimMark, ruleDirective,
		ruleBraceClash, ruleUnescaped, ruleUntranslated, ruleMistranslated, ruleExtension,
	}
}

var (
	ruleSyntax = source.Rule{
		Name: lint.Syntax.Name,
		Doc: "A hole that cannot be read. Every broken hole of a file is reported, not only the first. Braces that " +
			"are evidently text, as in CSS, JSON, JavaScript or C, get one error for all of them, and the holes " +
			"between them are still checked. It cannot be silenced.",
		Example: "{price *} and {a <= b}",
	}
	ruleReservedWord = source.Rule{
		Name: lint.ReservedWord.Name,
		Doc: "A reserved word used as a variable. " +
			"The words are `if then elseif else end while do for in sum count average`.",
		Example: "{count - 1} more",
	}
	ruleType = source.Rule{
		Name: lint.Type.Name,
		Doc: "An operand, condition, index or argument that can only be of a wrong type. It also finds `=` between " +
			"two types, and a record that is written out. It is a warning if it rests on the guessed type of a " +
			"table's column, if an empty vector would pass, or if a vector of the sample data mixes right items " +
			"with wrong ones. With the data's type it also warns of a comparison with a string that an enum lacks, " +
			"and with a closed one of whatever may be of a wrong type. A string for `fixed`, `decimal`, `percent` " +
			"or `money` gets a warning if one of the sample spells no decimal, or its schema has no `pattern`.",
		Example: `{s := "a"; t := s; t * 2}`,
	}
	ruleUndefined = source.Rule{
		Name: lint.Undefined.Name,
		Doc: "A name that is neither in the data nor assigned before it is read. It needs sample data, or the data's " +
			"type. A lenient read is an error only if a closed contract rules the name out, and not in an included " +
			"file, where it may be an optional argument.",
		Example: "Your sum: {totl}", ExampleSample: `{"total": 12.5}`,
	}
	ruleField = source.Rule{
		Name: "field",
		Doc: "A field that no sample record has, or that the data's type or a record of the template lacks. Where a " +
			"test with `?`, `exists()` or `has()` has found the field, it may be read. A lenient read is an error " +
			"only if a closed contract rules the field out in every call that leads there. Otherwise it is a " +
			"warning if the name is one slip away from a field that there is.",
		Example: "Dear {user.nmae},", ExampleSample: `{"user": {"name": "Ann"}}`,
	}
	ruleCall = source.Rule{
		Name: lint.Call.Name,
		Doc: "An unknown function, or an argument that is missing, surplus, unknown or given twice. It also finds " +
			"two functions of one name, and in `@t` a placeholder without an argument or the reverse. " +
			"List the host's own functions under `functions` in `.sscript.toml`.",
		Example: "{name.uper()}",
	}
	ruleFile = source.Rule{
		Name: load.RuleFile,
		Doc: "A file that cannot be included, imported or read, or that includes itself. The run is refused even if " +
			"it would never get there.",
		Example: `{@include("footer.sscript")}`,
	}
	ruleDivZero = source.Rule{
		Name: lint.DivZero.Name,
		Doc: "A division by a constant 0, or `mod(0)`. " +
			"Since 0/0 is 0, it is only a warning unless what is divided is a constant too.",
		Example: "{1 / (2 - 2)}",
	}
	ruleIndex = source.Rule{
		Name: lint.Index.Name,
		Doc: "A constant index that is negative, is past a known length or leaves a gap. " +
			"It also finds a read of `v[#v]`, and an assignment into a record or into a vector that is part of one.",
		Example: "{v := 0,..3; v[3]}",
	}
	ruleTranslation = source.Rule{
		Name: message.Rule,
		Doc: "A catalogue of translations that cannot be read, or has a placeholder that its message lacks. " +
			"The run of every template with `@t` is refused, whatever its locale.",
		Example: `{@t("Hello")}`, ExampleCatalog: "msgid \"Hello\"\nmsgstr \"Hallo {name}\"",
	}

	ruleMaybeUndefined = source.Rule{
		Name: "maybe-undefined", Severity: source.Warning,
		Doc: "A variable that is assigned on some paths only. A read under the test that chose " +
			"the path is left alone. Without sample data it also finds a name that is one slip away from one that " +
			"the template assigns, and one that a function or an included file expects from its caller but is not " +
			"passed. With sample data it finds a lenient read of a name that is one slip away from a known one, and " +
			"a default that is not set.",
		Example: "{if member then rate := 0.9 end}{price * rate}",
	}
	ruleMaybeMissing = source.Rule{
		Name: "maybe-missing", Severity: source.Warning,
		Doc: "A read that fails if a variable or field is absent or null, where the data's type allows that or some " +
			"records of the sample show it. A test with `?`, `exists()`, `has()` or `type()` on the way there " +
			"silences it, and so does an earlier `@fail`. Writing a null is no fault.",
		Example:       "{for p in people do p.home.city end}",
		ExampleSample: `{"people": [{"home": {"city": "Oslo"}}, {"home": null}]}`,
	}
	ruleUnused = source.Rule{
		Name: lint.Unused.Name, Severity: source.Warning,
		Doc: "A variable that is assigned and never read. A loop's variable is left alone. " +
			"It also finds an import of which nothing is called, an argument that the included file never reads, " +
			"and a function that is never called, in a file that writes text and that no checked file imports.",
		Example: "{tax := 0.2}{price}",
	}
	ruleNoEffect = source.Rule{
		Name: "no-effect", Severity: source.Warning,
		Doc: "A value that is computed and dropped. That is how `1e3`, `sqrt(x)`, `0..4`, `a and b`, `x = 1` and " +
			"`first name.upper()` parse, so the message names the slip. A hole such as `{First Name}` is taken for " +
			"one name, unless the sample or the schema has only its words.",
		Example: "{sqrt(area)}",
	}
	ruleMinusContinuation = source.Rule{
		Name: "minus-continuation", Severity: source.Warning,
		Doc: "A line that starts with `-`, and so subtracts from the line above. " +
			"A subtraction that has parentheses of its own is left alone.",
		Example: "{x := 1\n-x}",
	}
	ruleEndlessLoop = source.Rule{
		Name: "endless-loop", Severity: source.Warning,
		Doc:     "A `while` whose condition nothing in the loop can change.",
		Example: "{i := 0; while i < 3 do}{i}{end}",
	}
	ruleAlias = source.Rule{
		Name: "alias", Severity: source.Warning,
		Doc: "Assigning into a vector through one name while another name for it is read later. An assignment does " +
			"not copy a vector.",
		Example: "{b := a; b[0] := 1; a}",
	}
	ruleVectorJoin = source.Rule{
		Name: "vector-join", Severity: source.Warning,
		Doc:     "`++` between two vectors. It joins their strings, and does not make a longer vector.",
		Example: "{[1, 2] ++ [3]}",
	}
	ruleFuzz = source.Rule{
		Name: "fuzz", Severity: source.Warning,
		Doc: "A constant that is not 0 but within 0.000001 of it, as a condition or compared. " +
			"There it counts as 0.",
		Example: "{x > 0.0000001}",
	}
	ruleLongNumber = source.Rule{
		Name: "long-number", Severity: source.Warning,
		Doc: "A number above 9,007,199,254,740,992 (2^53) that loses digits, such as a long account number. " +
			"One that is written out just as it stands, such as a 1 with twenty zeros, is left alone.",
		Example: "{9223372036854775807}",
	}
	ruleTrimMark = source.Rule{
		Name: "trim-mark", Severity: source.Warning,
		Doc: "A `-` that touches the opening delimiter and has a blank after it. " +
			"In Helm, Go and Jinja that removes white space, but here it negates.",
		Example: "replicas: {- n}",
	}
	ruleDirective = source.Rule{
		Name: "directive", Severity: source.Warning,
		Doc: "A choice of delimiters that is not the very first thing in the file, or is not in single braces, and " +
			"so chooses nothing.",
		Example: "#!/bin/sh\n{/* sscript delims << >> */}\necho <<n>>",
	}
	ruleBraceClash = source.Rule{
		Name: "brace-clash", Severity: source.Warning,
		Doc: "Braces that look like LaTeX's. They are a hole, so they vanish from the output. " +
			"In the mode latex they are an error right after a command's name, `^` or `_`.",
		Example: `\frac{1}{2}`,
	}
	ruleUnescaped = source.Rule{
		Name: "unescaped", Severity: source.Warning,
		Doc: "A hole in HTML that may be any string, at a place where the run refuses some, or a `raw()` of data in a " +
			"script's string or an `on…` value. It is also an `if` whose branches end in different places. " +
			"A function, a block, captured text or an included file that ends inside a tag is an error.",
		Example: `<p {name}>`, ExampleFile: "page.html",
	}
	ruleUntranslated = source.Rule{
		Name: "untranslated", Severity: source.Warning,
		Doc: "A message that a catalogue lacks, or has only empty or fuzzy. A regional catalogue such as `de-AT.po` " +
			"may leave out anything if `de.po` is there. So may an English one, since the messages are taken to be " +
			"English unless `en.po` translates one. For templates in another language, gettext's `msgen` makes " +
			"a complete catalogue from the `.pot` file.",
		Example: `{@t("Hello")} {@t("Bye")}`, ExampleCatalog: "msgid \"Hello\"\nmsgstr \"Hallo\"",
	}
	ruleMistranslated = source.Rule{
		Name: "mistranslated", Severity: source.Warning,
		Doc: "A translation that drops a placeholder, or has an empty form or the wrong number of forms. " +
			"A form that is only for 0, 1 or 2 may drop `{n}`; the first of Russian may not, as it is also for 21.",
		Example: `{@t("Dear {name},", name: name)}`, ExampleCatalog: "msgid \"Dear {name},\"\nmsgstr \"Hallo,\"",
	}
	ruleExtension = source.Rule{
		Name: "extension", Severity: source.Warning, Optional: true,
		Doc: "Anything beyond the original language. That is blocks, vector and record literals, fields, `?`, loops " +
			"with two variables or an `else`, functions, other files, `-}`, holes with only comments, and other " +
			"delimiters.",
		Example: "{[1, 2]}",
	}
)
