// What the extension tells VS Code: its part of the manifest, and the files that this names.
import { slashComments, smallLanguages, templates, type Comments, type Language } from "../src/languages";
import { bodyScope, braces, codeScope, grammar, otherPairs, tagScope, type Pair } from "./grammar";

type Brackets = [string, string][];

const codeBrackets: Brackets = [["(", ")"], ["[", "]"]];

function configuration(comments: Comments, brackets: Brackets) {
  const closed: Brackets = [...codeBrackets, ["{", "}"], ['"', '"']];
  return {
    comments,
    brackets,
    surroundingPairs: closed,
    autoClosingPairs: closed.map(([open, close]) => ({ open, close, notIn: open === "{" ? [] : ["string", "comment"] })),
  };
}

const textConfiguration = ({ open, close }: Pair) => configuration({ blockComment: [`${open}/*`, `*/${close}`] }, [[open, close]]);

// VS Code takes comments and brackets from the language at the cursor. So the inside of a hole, and the text of a
// file with other delimiters, each count as a language, which has no name and so is not offered to the user.
const innerLanguages = [
  { id: "sscript-code", scope: codeScope, configuration: configuration(slashComments, codeBrackets) },
  ...otherPairs.map((pair) => ({ id: `sscript-${pair.name}`, scope: bodyScope(pair), configuration: textConfiguration(pair) })),
];

// Each of these would change what a template writes.
const keepBlanks = {
  "files.insertFinalNewline": false,
  "files.trimFinalNewlines": false,
  "files.trimTrailingWhitespace": false,
};

// The small languages have no grammar, so they would have no colours in a theme that does not ask for the server's.
const serverColours = { "editor.semanticHighlighting.enabled": true };

/** Returns the manifest's "contributes", and the contents of the JSON files by their paths. */
export function contributions() {
  const files = new Map<string, object>();
  const file = (path: string, content: object) => {
    files.set(path, content);
    return path;
  };
  const configured = (id: string, content: object) => ({ id, configuration: file(`./${id}.language.json`, content) });
  const named = ({ id, name, extensions }: Language, content: object) => ({ ...configured(id, content), aliases: [name], extensions });
  const contributes = {
    languages: [
      ...templates.map((template) => named(template, textConfiguration(braces))),
      ...smallLanguages.map((language) => named(language, configuration(language.comments, [...codeBrackets, ["{", "}"]]))),
      ...innerLanguages.map((language) => ({ ...configured(language.id, language.configuration), aliases: [] })),
    ],
    grammars: templates.map((template) => ({
      language: template.id,
      scopeName: template.scope,
      path: file(`./${template.id}.tmLanguage.json`, grammar(template)),
      embeddedLanguages: Object.fromEntries(innerLanguages.map(({ id, scope }) => [scope, id])),
      balancedBracketScopes: [tagScope], // a } in the text is just text
    })),
    semanticTokenScopes: templates.map(({ id }) => ({ language: id, scopes: { macro: ["punctuation.section.embedded"] } })),
    configurationDefaults: Object.fromEntries<object>([
      ...templates.map(({ id }) => [`[${id}]`, keepBlanks] as const),
      ...smallLanguages.map(({ id, isTemplate }) => [`[${id}]`, { ...serverColours, ...(isTemplate && keepBlanks) }] as const),
    ]),
    commands: [{ command: "sscript.restartServer", category: "Simple-Script", title: "Restart Server" }],
    configuration: {
      title: "Simple-Script",
      properties: {
        "sscript.serverPath": {
          type: "string",
          default: "",
          scope: "machine-overridable",
          markdownDescription: "The path of `sscript-lsp`. If it is empty, the server is looked for on `PATH` and where `go install` puts it.",
        },
      },
    },
  };
  return { contributes, files };
}
