import assert from "node:assert/strict";
import { test } from "node:test";
import { contributions } from "../build/contributions";
import { pairs } from "../build/grammar";
import type { Comments } from "../src/languages";
import { lex, scopesOf } from "./textmate";

const { contributes, files } = contributions();

/** Returns the comments that VS Code offers at a place: those of the innermost scope that names a language. */
async function commentsAt(source: string, at: number): Promise<Comments> {
  const embedded = contributes.grammars[0]?.embeddedLanguages ?? {};
  const scopes = (await scopesOf("a.sscript", source))[at] ?? [];
  const id = scopes.map((scope) => embedded[scope]).findLast(Boolean) ?? "sscript";
  const language = contributes.languages.find((language) => language.id === id);
  return (files.get(language?.configuration ?? "") as { comments: Comments }).comments;
}

await test("a line that is commented out is a comment to the lexer", async () => {
  const sources = [];
  for (const { open, close } of pairs) {
    const start = open === "{" ? "" : `{/* sscript delims ${open} ${close} */}\n`;
    for (const [head, line, tail] of [
      [start, "gone", ""],
      [start, `${open}gone${close} text`, ""],
      [`${start}${open}1\n`, "gone", `\n${close}`],
    ] as const) {
      const { lineComment, blockComment } = await commentsAt(head + line + tail, head.length);
      sources.push(head + (lineComment ? `${lineComment} ${line}` : (blockComment?.join(` ${line} `) ?? line)) + tail);
    }
  }
  for (const { source, kinds, parses } of lex(sources)) {
    assert.ok(parses, source);
    assert.equal(kinds[source.indexOf("gone")], "c", source);
  }
});
