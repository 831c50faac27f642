import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { findServer, installCommand } from "../src/server";

await test("finding the server", async (t) => {
  const root = mkdtempSync(path.join(tmpdir(), "sscript"));
  after(() => {
    rmSync(root, { recursive: true });
  });
  const at = (...parts: string[]) => path.join(root, ...parts);
  for (const [folder, mode] of [["tools", 0o755], ["go/bin", 0o755], ["data", 0o644]] as const) {
    mkdirSync(at(folder), { recursive: true });
    writeFileSync(at(folder, "sscript-lsp"), "", { mode });
  }
  const nowhere = { GOPATH: at("none") };

  await t.test("PATH comes before Go's folder", () => {
    const PATH = [at("data"), at("tools")].join(path.delimiter);
    assert.equal(findServer("", undefined, { PATH, GOPATH: at("go") }), at("tools", "sscript-lsp"));
    assert.equal(findServer("", undefined, { GOPATH: at("go") }), at("go/bin", "sscript-lsp"));
  });
  await t.test("the setting is a path, which may start at the workspace", () => {
    assert.equal(findServer(at("tools", "sscript-lsp"), undefined, nowhere), at("tools", "sscript-lsp"));
    assert.equal(findServer("tools/sscript-lsp", root, nowhere), at("tools", "sscript-lsp"));
    assert.throws(() => findServer(at("tools"), root, nowhere), /not found/);
  });
  await t.test("nothing starts at the current folder", () => {
    const relative = path.relative(".", at("tools"));
    assert.throws(() => findServer(`${relative}/sscript-lsp`, undefined, nowhere), /not found/);
    assert.throws(() => findServer("", root, { ...nowhere, PATH: relative }), /not found/);
  });
  await t.test("the error has the README's command", () => {
    assert.throws(() => findServer("", root, nowhere), (error: Error) => error.message.includes(installCommand));
    assert.ok(readFileSync("../../README.md", "utf8").includes(installCommand));
  });
});
