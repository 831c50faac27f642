// Fills peer.docx for each row of rows.json with docxtemplater, and leaves the last letter in peer-last.docx.
// Its argument is the folder of those files.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

// Unlike import, this looks in NODE_PATH, so the packages need not be installed in the project.
const load = createRequire(import.meta.url);
const Docxtemplater = load("docxtemplater");
const PizZip = load("pizzip");
const folder = process.argv[2];
const template = readFileSync(join(folder, "peer.docx"));

/**
 * A Docxtemplater renders only once, so each letter needs its own.
 * @param {Record<string, unknown>} row
 * @returns {Buffer}
 */
function fill(row) {
  const letter = new Docxtemplater(new PizZip(template), { paragraphLoop: true, linebreaks: true });
  letter.render(row);
  return letter.getZip().generate({ type: "nodebuffer", compression: "DEFLATE", compressionOptions: { level: 1 } });
}

/** @type {Buffer} */
let last = Buffer.alloc(0);
for (const row of JSON.parse(readFileSync(join(folder, "rows.json"), "utf8"))) {
  last = fill(row);
}
writeFileSync(join(folder, "peer-last.docx"), last);
