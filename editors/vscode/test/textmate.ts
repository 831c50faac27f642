// Runs the grammars as VS Code does, and compares what they find with our lexer's tokens.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { grammar, tagScope } from "../build/grammar";
import { templates, type Template } from "../src/languages";

const hostFiles = [
  ...["html", "html-derivative", "css", "javascript", "json", "xml", "latex", "tex", "sql", "shellscript", "ini"].map((name) => `tm-grammars/grammars/${name}.json`),
  // The YAML of tm-grammars is not the one that VS Code has.
  ...["yaml", "yaml-1.2", "yaml-embedded"].map((name) => `@codingame/monaco-vscode-yaml-default-extension/resources/${name}.tmLanguage.json`),
].map((file) => `node_modules/${file}`);
const grammars = [...hostFiles.map((file) => readFileSync(file, "utf8")), ...templates.map((template) => JSON.stringify(grammar(template)))].map(
  (text) => textmate.parseRawGrammar(text, "grammar.json"),
);

await oniguruma.loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: (scope) => Promise.resolve(grammars.findLast(({ scopeName }) => scopeName === scope)),
});

/** Returns the language that VS Code picks for a file. */
export function templateFor(file: string): Template {
  const found = templates.findLast(({ extensions }) => extensions.some((extension) => file.endsWith(extension)));
  if (!found) {
    throw new Error(`${file} is no template`);
  }
  return found;
}

/** Returns the scopes of each UTF-16 unit of a source. A line end has none. */
export async function scopesOf(file: string, source: string): Promise<string[][]> {
  const loaded = await registry.loadGrammar(templateFor(file).scope);
  if (!loaded) {
    throw new Error(`${file} has no grammar`);
  }
  const scopes: string[][] = [];
  let stack = textmate.INITIAL;
  for (const [, line = "", lineEnd = ""] of source.matchAll(/([^\r\n]*)(\r\n?|\n|$)/g)) {
    const { tokens, ruleStack } = loaded.tokenizeLine(line, stack);
    stack = ruleStack;
    for (const token of tokens) {
      for (let at = token.startIndex; at < Math.min(token.endIndex, line.length); at++) {
        scopes.push(token.scopes);
      }
    }
    scopes.push(...Array.from(lineEnd, () => []));
  }
  return scopes;
}

/** What test/lexer writes for a source. */
export interface Sample {
  source: string;
  kinds: string;
  parses: boolean;
}

export function lex(sources: string[], seeds = 0): Sample[] {
  const options = { input: JSON.stringify(sources), encoding: "utf8", maxBuffer: Infinity } as const;
  return JSON.parse(execFileSync("go", ["run", "./test/lexer", "-seeds", String(seeds)], options)) as Sample[];
}

// The letters of test/lexer for our scopes. The first row that fits counts.
const letters: [RegExp, string][] = [
  [/^punctuation\.section\.embedded\.begin/, "<"],
  [/^punctuation\.section\.embedded\.end/, ">"],
  [/^comment/, "c"],
  [/^string/, "s"],
  [/^constant\.numeric/, "1"],
  [/^(variable|entity|constant\.language)/, "n"],
  [/^(keyword\.operator|punctuation)/, "p"],
  [/^keyword/, "k"],
  [/^invalid/, "!"],
];

function letterOf(scopes: string[]): string {
  if (!scopes.includes(tagScope)) {
    return "t";
  }
  const inTag = scopes.slice(scopes.indexOf(tagScope));
  return letters.find(([pattern]) => inTag.some((scope) => pattern.test(scope)))?.[1] ?? " ";
}

/** Returns the first line on which the grammar for a file and the lexer disagree, with what each found. */
export async function disagreement(file: string, { source, kinds, parses }: Sample): Promise<string | undefined> {
  const found = (await scopesOf(file, source)).map(letterOf).join("");
  for (const { 0: line, index } of source.matchAll(/[^\r\n]+/g)) {
    // A colon in a wrong place is left to the server: the grammar takes it, and the word before it, for a label.
    const labels = parses ? [] : [...line.matchAll(/(\w+\s*)?:(?!=)/g)];
    const mask = (all: string) =>
      all
        .slice(index, index + line.length)
        .replace(/[nk!p]/g, (letter, at: number) => (labels.some((l) => at >= l.index && at < l.index + l[0].length) ? "?" : letter));
    if (mask(found) !== mask(kinds)) {
      return `${file}\nsource  ${line}\nlexer   ${mask(kinds)}\ngrammar ${mask(found)}`;
    }
  }
  return undefined;
}
