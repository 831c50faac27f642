import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { pairs } from "../build/grammar";
import { disagreement, lex, scopesOf, templateFor, type Sample } from "./textmate";

const read = (path: string) => readFileSync(`../../${path}`, "utf8");

async function agree(file: string, samples: Sample[]): Promise<void> {
  assert.ok(samples.length > 0);
  const faults = [];
  for (const sample of samples) {
    faults.push(await disagreement(file, sample));
  }
  const found = faults.filter((fault) => fault !== undefined);
  assert.equal(found.length, 0, `${String(found.length)} of ${String(samples.length)} differ:\n${found.slice(0, 8).join("\n")}`);
}

for (const file of readdirSync("../../examples", { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".sscript"))) {
  await test(`examples/${file}`, async () => {
    const source = read(`examples/${file}`);
    await agree(file, lex([source]));
    const marked = (await scopesOf(file, source)).findIndex((scopes) => scopes.some((scope) => scope.startsWith("invalid")));
    assert.equal(marked, -1, `marked as a fault: ${source.slice(marked, marked + 40)}`);
  });
}

await test("the conformance cases", async () => {
  const cases = ["simple-script", "everyday", "locale", "parts"]
    .flatMap((name) => read(`testdata/conformance/${name}.jsonl`).trim().split("\n"))
    .map((line) => JSON.parse(line) as { source?: string; files?: Record<string, string> });
  const sources = cases.flatMap(({ source, files }) => [source ?? "", ...Object.values(files ?? {})]);
  // The lexer stops at its limits, and VS Code does not colour a line of over 20,000 characters.
  await agree("a.sscript", lex([...new Set(sources)].filter((source) => source.length < 20_000)));
});

await test("generated templates", () => agree("a.sscript", lex([], 50)));

await test("names of columns that have reserved words", () => {
  const holes = ["Order count", " 2024 sum ", "Date in", "Valid for 2 days", "x in v", "count v", "If x then", "X if y then", "Total sum v"];
  return agree("a.sscript", lex(holes.flatMap((hole) => [`{${hole}}`, `a {${hole} -} b`])));
});

/** Returns strings of random pieces, the same ones in every run. */
function jumbles(count: number, pieces: string[]): string[] {
  let seed = 1;
  const draw = () => pieces[(seed = (seed * 48271) % 2147483647) % pieces.length];
  return Array.from({ length: count }, () => Array.from({ length: 14 }, draw).join(""));
}

await test("random tokens in every pair of delimiters", async () => {
  const pieces = [...'{ } < > % $ - = _ ~ + * / \\ " . , .. @ ? # ( [ : // /* */ 1 x é e\u0301 𝒙 def end sum true'.split(" "), " ", "\n", "\r\n"];
  for (const { open, close } of pairs) {
    const start = open === "{" ? "" : `{/* sscript delims ${open} ${close} */}`;
    await agree("a.sscript", lex(jumbles(1000, [...pieces, open, close]).map((jumble) => start + open + jumble)));
  }
});

await test("the directive, and what only looks like it", () => {
  const words = ["{", "/*", "sscript ", "delims ", "<< ", ">>", "*/", "}"];
  const extras = [" ", "\n", "\n\n", "\t", "\u00a0", "-", "x", " x ", "*", "/**/", "// c\n", "}", "*/}"];
  const starts = [
    ...[...words.keys(), words.length].flatMap((at) => extras.map((extra) => words.toSpliced(at, 0, extra).join(""))),
    ...words.flatMap((word, at) => [words.toSpliced(at, 1).join(""), words.with(at, word.trim()).join("")]),
    words.join("\n"),
    "{/* sscript go */}",
    "{/* sscript go */ -}",
    "{/* sscript delims << >> */}<</* sscript go */>>",
    "{/* sscript delims { } */}",
    "{/* sscript delims << %> */}",
    "{// sscript delims << >>\n}",
  ];
  return agree("a.sscript", lex(starts.map((start) => `${start}\n{a} <<b>> {/* sscript delims <% %> */} <%c%>`)));
});

// Each line is a template, whose holes must be found in every pair of delimiters.
const hosted: Record<string, string[]> = {
  "a.html.sscript": [
    '<a href="/find?q={q.url()}&amp;p={p}" title=\'{"}"}\' onclick="go(\'{x}\', {y})" style="width: {w}px">{x}</a>',
    "<td class={c} id=row{i} data-{k}=1 {if x then}hidden{end}><h{n}>a &{x};</h{n}><{t}>",
    "<!-- {x} --><!DOCTYPE {x}><![CDATA[{x}]]><title>{x}</title><textarea>{x}</textarea>",
    '<script>const a = {x.json()}, b = "{y}", c{i} = `{z}`; // {x}\n/* {x} */ f({x}); if (a) {x}\n</script>{x}',
    '<script type="application/json">[{x}, "{y}"]</script>',
    '<style>.a{i} {"{"} color: {c}; background: url({u}) url(a/{u}.png) #{c}; content: "{x}" } /* {x} */</style>{x}',
    '<p title="{x\n  .f("a\nb") -}">{/* a\n}\n*/}</p>',
  ],
  "a.xml.sscript": ['<?xml version="{v}"?><a{i} b="{x}" {y}><!-- {x} --><![CDATA[{x}]]>{x}</a{i}>'],
  "a.yaml.sscript": [
    "a: {x}\n{k}: b-{x}-c\nd{i}: 'e {x}' # {x}\nf: \"{x}\"\ng: [{x}, h{y}]\n",
    "a:\n{for x in v do}\n  - name: {x}\n    b: {x.f(a: 1)} c\n{end}\n",
    "a: |\n  b {x}\n  {x}\nc: &d{i} 1\ne: *d{i}\n",
    "a: {x}:{y} # {z}\nb: | # {x}\n  c\nd: !{t} e\n--- {x}\n",
    "a:\n  b: {[1,\n2].json()}\n  c: {x}\n",
  ],
  "a.js.sscript": ['const a = {x}, b = "c {y}", c{i} = `{z}`; // {x}\n/* {x} */ f({x}, /a{x}/); o.{k} = o.a{k}\nif (a) {x}'],
  "a.css.sscript": ['.a{i} {"{"} color: {c}; top: {n}px; background: url(a/{u}.png) #{c}; content: "{x}" } /* {x} */\n@import "{u}";'],
  "a.json.sscript": ['[{x}, "a {y}", 1{z}, -{n}, [{for x in v do}{x},{end}]]\n{"{"}"a": {x}, "b{k}": "\\n{x}", {k}: 1}'],
  "a.sql.sscript": [
    "SELECT {c}, t{i}.a, \"{c}\", `{c}`, [{c}] FROM {t} WHERE a = {x} AND b LIKE '%{y}%' AND c IN ({v}); -- {x}\n/* {x} */",
    "CREATE TABLE {t} (a varchar({n}));\nDROP TABLE a_{t};\nCREATE INDEX \"{i}\" ON t (a);\nINSERT INTO {t} VALUES ({x}, N'{y}');",
  ],
  "a.sh.sscript": [
    "#!/bin/sh\nA={x}\nexport B=a{x}b C=\"c {x}\" D{i}='d {x}' # {x}\n{cmd} --name={x} -{f} a/{x}.txt > {out} | b{x} $(c {x})",
    "if [ -f {x} ]; then\n  echo {x}\nfi\nfor a in {v}; do b; done\ncase {x} in\n  a{y}) b ;;\nesac\ncat <<EOF\na {x}\nEOF\n",
  ],
  "a.conf.sscript": ['[{s}]\n[a.{s}]\na = {x}\nb{k}="c {x}" ; {x}\n# {x}\n{k} = \'{x}\'\nlisten {port};'],
  "a.tex.sscript": ["\\section{x} a {x} $b^{n}$ % {x}\n\\item {x} \\\\{x} \\{x}\n\\[ {x} \\]"],
};
for (const [file, sources] of Object.entries(hosted)) {
  await test(`holes in ${file}`, () => agree(file, lex(sources)));
}

await test("holes in the arguments of LaTeX", () => {
  const text = String.raw`\textbf{<<a>>} \frac{<<n>>}{2} \section{b <<x>>} \label{c:<<x>>} \ref{<<x>>} \cite{<<x>>} \url{<<x>>}
\includegraphics[width=<<w>>cm]{<<f>>} \usepackage{<<p>>} \begin{tabular}{<<c>>} <<x>> \end{tabular} \begin{<<e>>} \verb|<<x>>|
\begin{verbatim}
<<x>>
\end{verbatim}`;
  return agree("a.tex.sscript", lex([`{/* sscript delims << >> */}\n${text}`]));
});

await test("the host colours the text, also after a hole", async () => {
  const angles = "{/* sscript delims << >> */}\n";
  for (const [file, source, word, scope] of [
    ["a.html.sscript", '<a href="{u}" title="">', "title", "entity.other.attribute-name.html"],
    ["a.htm.sscript", '<a href="{"\\""} rest">', "rest", "string.quoted.double.html"],
    ["a.html.sscript", "<td id=a{i} title=b>", "title", "entity.other.attribute-name.html"],
    ["a.html.sscript", "<h{n} title=b>", "title", "entity.other.attribute-name.html"],
    ["a.svg.sscript", '<!-- {"-->"} rest -->', "rest", "comment.block.html"],
    ["a.html.sscript", "{if x then}<script>f({x}); return</script>{end}", "return", "keyword.control.flow.js"],
    ["a.html.sscript", `${angles}<style>p { top: <<x>>; color: red }</style>`, "color", "support.type.property-name.css"],
    ["a.xml.sscript", "{x}<item/>", "item", "entity.name.tag.localname.xml"],
    ["a.yaml.sscript", "{if x then}\nport: {p}\n{end}\nname: b", "name", "entity.name.tag.yaml"],
    ["a.yaml.sscript", "{if x then}port: 1{end}", "port", "entity.name.tag.yaml"],
    ["a.yml.sscript", `${angles}a: "<<x>> rest"`, "rest", "string.quoted.double.yaml"],
    ["a.js.sscript", "f({x}); return", "return", "keyword.control.flow.js"],
    ["a.css.sscript", `${angles}p { top: <<x>>; color: red }`, "color", "support.type.property-name.css"],
    ["a.json.tmpl.sscript", `${angles}{"a": <<x>>, "port": 1}`, "port", "support.type.property-name.json"],
    ["a.sql.sscript", "SELECT '{x}' FROM t", "FROM", "keyword.other.DML.sql"],
    ["a.sql.sscript", "SELECT '{x} rest'", "rest", "string.quoted.sql"],
    [".env.sscript", 'A={x}\nB="{y} rest"', "rest", "string.quoted.double.shell"],
    ["a.toml.sscript", "a = {x}\nport = 1", "port", "keyword.other.definition.ini"],
    ["a.tex.sscript", `${angles}\\textbf{<<x>> rest}`, "rest", "markup.bold.textbf.latex"],
  ] as const) {
    const scopes = (await scopesOf(file, source))[source.indexOf(word)];
    assert.ok(scopes?.includes(scope), `${word} in ${source} has ${String(scopes)}`);
  }
});

await test("each kind of file with an escape mode has a host, if VS Code has a grammar for it", () => {
  const extensions = [...read("internal/simple/escape/escape.go").matchAll(/"(\.[a-z]+)"/g)].map(([, extension = ""]) => extension);
  assert.deepEqual(
    extensions.filter((extension) => !templateFor(`a${extension}.sscript`).host),
    [".csv", ".tsv", ".eml", ".ics"],
  );
});

await test("true, false and null are constants, but not as fields", async () => {
  const source = "{[true, false, null, x.true]}";
  const scopes = await scopesOf("a.sscript", source);
  const isConstant = [...source.matchAll(/true|false|null/g)].map(({ index }) => scopes[index]?.includes("constant.language.sscript"));
  assert.deepEqual(isConstant, [true, true, true, false]);
});
