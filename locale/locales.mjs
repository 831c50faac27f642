// This writes locales.tsv from the ICU inside Node.js: run `go generate ./locale`.
//
// A row has a name and, in JSON, the fields of a cldr.Locale in which that differs from its parent: the name
// without its last part, or English. Intl shows no patterns, so each is found by formatting a sample.
// Nor does it show its plural rules, so npm fetches those from the same version of CLDR.
import { execSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const letters = [..."abcdefghijklmnopqrstuvwxyz"];
const pairs = letters.flatMap((a) => letters.map((b) => a + b));
const isCanonical = (tag) => Intl.getCanonicalLocales(tag)[0] == tag;
const exists = (tag) => new Intl.NumberFormat(tag).resolvedOptions().locale == tag;
const scriptOf = (tag) => new Intl.Locale(tag).maximize().script;

// Intl has no list of its locales either.
const codes = pairs.flatMap((pair) => [pair, ...letters.map((c) => pair + c)]);
const languages = Intl.NumberFormat.supportedLocalesOf(codes).filter((tag) => !tag.includes("-") && exists(tag)).sort();
const scripts = [...new Set([...languages.map(scriptOf), "Hant", "Adlm"])].sort();
const regionNames = new Intl.DisplayNames("en", { type: "region", fallback: "none" });
const regions = ["001", "150", "419", ...pairs.map((p) => p.toUpperCase())].filter((r) => isCanonical("und-" + r) && regionNames.of(r));

// locales yields each name with its tag and its parent's. A name has a script only if that is not the language's usual one.
function* locales() {
  for (const language of languages) {
    const usual = scriptOf(language);
    for (const script of [usual, ...scripts.filter((s) => s != usual && exists(`${language}-${s}`))]) {
      const name = script == usual ? language : `${language}-${script}`;
      yield { name, tag: name, parent: script == usual ? "en" : language };
      for (const region of regions) {
        const tag = scriptOf(`${name}-${region}`) == script ? `${name}-${region}` : `${language}-${script}-${region}`;
        if (exists(tag)) yield { name: `${name}-${region}`, tag, parent: name, isRegion: true };
      }
    }
  }
}

// Intl writes a plain blank in a date where CLDR has a narrow one, but not in its parts.
function dateParts(tag, options) {
  const format = new Intl.DateTimeFormat(tag, { timeZone: "UTC", ...options, calendar: "gregory", numberingSystem: "latn" });
  return (time) => format.formatToParts(time).map(({ type, value }) => ({ type, value: value.replaceAll("\u202f", " ") }));
}

const months = [...Array(12).keys()].map((month) => Date.UTC(2027, month, 5));
const days = [...Array(7).keys()].map((day) => Date.UTC(2027, 1, 7 + day));
const periods = [9, 15].map((hour) => Date.UTC(2027, 1, 5, hour));
const isWord = (value) => value != undefined && !/^\d+$/.test(value);

// names returns the words of one type for some times, from the first format that has words for it.
function names(tag, type, times, ...formats) {
  const found = formats.map((options) => times.map(dateParts(tag, options)).map((parts) => parts.find((part) => part.type == type)?.value));
  return found.find((values) => values.every(isWord));
}

const alone = (tag, month) => months.map(dateParts(tag, { month })).map((parts) => parts.map((part) => part.value).join(""));

// A month's name is wanted as it stands in a date. Japanese has a number there, and the name "3月" only alone.
function monthNames(tag, month, dateStyle) {
  const inDates = [{ year: "numeric", month, day: "numeric" }, { month, day: "numeric" }, { dateStyle }];
  return names(tag, "month", months, ...inDates) ?? alone(tag, month);
}

// namesAlone is empty if the names are those of a date.
function namesAlone(tag, month, inDates) {
  const own = alone(tag, month);
  return same(own, inDates) ? [] : own;
}

function zones(tag) {
  const name = (timeZone, timeZoneName) => dateParts(tag, { timeZone, timeZoneName })(months[0]).find((part) => part.type == "timeZoneName").value;
  const form = (timeZone) => name(timeZone, "shortOffset").replace("30", "{m}").replace(/\d+/, "{h}");
  return { UTC: name("UTC", "short"), East: ["Asia/Tokyo", "Asia/Kolkata"].map(form), West: ["Pacific/Honolulu", "Pacific/Marquesas"].map(form) };
}

function weeks(tag) {
  const { firstDay, minimalDays } = Reflect.get(new Intl.Locale(tag), "weekInfo"); // TypeScript does not know it
  return { FirstDay: firstDay % 7, FirstWeekDays: minimalDays };
}

function calendar(tag) {
  const c = {
    Months: names(tag, "month", months, { dateStyle: "long" }) ?? monthNames(tag, "long", "full"),
    ShortMonths: monthNames(tag, "short", "medium"),
    Days: names(tag, "weekday", days, { dateStyle: "full" }, { weekday: "long" }),
    ShortDays: names(tag, "weekday", days, { weekday: "short", month: "short", day: "numeric" }, { weekday: "short" }),
    Periods: names(tag, "dayPeriod", periods, { hour: "numeric", hour12: true }) ?? ["AM", "PM"],
    Zero: new Intl.NumberFormat(tag).format(0).codePointAt(0),
  };
  const pattern = (dateStyle) => {
    const written = names(tag, "month", months, { dateStyle });
    const field = ({ type, value }) => {
      if (type == "year") return value.length == 2 ? "yy" : "y";
      if (type == "day") return "d".repeat(value.length);
      if (type == "weekday") return "EEEE";
      if (type == "month") return !written ? "M".repeat(value.length) : same(written, c.Months) ? "MMMM" : "MMM";
      return value.replaceAll("'", "''").replace(/[a-z](.*[a-z])?/i, "'$&'");
    };
    return dateParts(tag, { dateStyle })(months[1]).map(field).join("");
  };
  const onTheirOwn = { MonthsAlone: namesAlone(tag, "long", c.Months), ShortMonthsAlone: namesAlone(tag, "short", c.ShortMonths) };
  return { Short: pattern("short"), Medium: pattern("medium"), Long: pattern("long"), Full: pattern("full"), ...c, ...onTheirOwn };
}

function layout(tag, options) {
  const format = new Intl.NumberFormat(tag, { ...options, minimumFractionDigits: 1 });
  const parts = (n) => format.formatToParts(options.style == "percent" ? n / 100 : n);
  const find = (n, type) => parts(n).filter((part) => part.type == type).map((part) => part.value);
  const marks = { integer: "#", decimal: "#", fraction: "#", currency: "¤" };
  const pattern = (n) => parts(n).map((part) => marks[part.type] ?? part.value).join("").replace(/#+/, "#");
  return {
    Positive: pattern(1),
    Negative: pattern(-1),
    Point: find(1, "decimal")[0],
    Group: find(1e9, "group")[0],
    GroupFrom: [4, 5, 6].find((digits) => find(10 ** (digits - 1), "group").length > 0),
    Indian: find(1e7, "group").length == 3,
  };
}

function symbol(tag, currency) {
  return new Intl.NumberFormat(tag, { style: "currency", currency }).formatToParts(1).find((part) => part.type == "currency").value;
}

const folder = mkdtempSync(join(tmpdir(), "cldr-"));
execSync(`npm install --prefix . --ignore-scripts cldr-core@${process.versions.cldr}`, { cwd: folder });
const supplemental = (name) => JSON.parse(readFileSync(join(folder, `node_modules/cldr-core/supplemental/${name}.json`), "utf8")).supplemental;
const cardinals = supplemental("plurals")["plurals-type-cardinal"];
const ordinals = supplemental("ordinals")["plurals-type-ordinal"];
rmSync(folder, { recursive: true });

// pluralRules returns the condition of each form, without the samples that follow it.
// As in Intl, a language for which CLDR has no rules at all gets those of English.
function pluralRules(tag, all) {
  const language = tag.split("-")[0];
  const rules = all[tag] ?? all[language in cardinals ? language : "en"] ?? {};
  return ["zero", "one", "two", "few", "many"].map((form) => rules["pluralRule-count-" + form]?.split("@")[0].trim() ?? "");
}

const known = {};
const conventions = (tag) =>
  (known[tag] ??= {
    ...calendar(tag),
    ...weeks(tag),
    ...zones(tag),
    Decimal: layout(tag, {}),
    Percent: layout(tag, { style: "percent" }),
    // No locale has a pattern of its own for this currency, and its narrow sign needs no blank beside the digits.
    Money: layout(tag, { style: "currency", currency: "KRW", currencyDisplay: "narrowSymbol" }),
    Symbols: Object.fromEntries(Intl.supportedValuesOf("currency").map((code) => [code, symbol(tag, code)])),
    Cardinal: pluralRules(tag, cardinals),
    Ordinal: pluralRules(tag, ordinals),
  });

const same = (a, b) => JSON.stringify(a) == JSON.stringify(b);

function difference(own, parent) {
  const changed = Object.entries(own).filter(([name, value]) => !same(value, parent[name]));
  return Object.fromEntries(changed.map(([name, value]) => [name, value.constructor == Object ? difference(value, parent[name]) : value]));
}

const visible = (text) => text.replace(/[^\S ]|\p{Bidi_Control}/gu, (c) => "\\u" + c.charCodeAt(0).toString(16).padStart(4, "0"));

let table = `# Written by locales.mjs from ICU ${process.versions.icu}, which has CLDR ${process.versions.cldr}. © Unicode, Inc., under the Unicode License v3. Do not edit.\n`;
for (const { name, tag, parent, isRegion } of locales()) {
  const row = JSON.stringify(difference(conventions(tag), conventions(parent)));
  if (row != "{}" || !isRegion) table += `${name}\t${visible(row)}\n`;
}
writeFileSync("locales.tsv", table);
