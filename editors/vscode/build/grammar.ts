// The TextMate grammar of a template. It follows grammar/lexer.go and grammar/scan.go, and the tests compare the two.
//
// The file's first tag picks the delimiters. The rest of the file is then one rule that never ends, whose scope names
// the pair. Its text is left to the host's grammar, and holes are injected wherever that scope holds.
import type { Template } from "../src/languages";

interface Rule {
  name?: string;
  contentName?: string;
  match?: string;
  begin?: string;
  end?: string;
  captures?: Record<number, Rule>;
  beginCaptures?: Record<number, Rule>;
  endCaptures?: Record<number, Rule>;
  patterns?: Rule[];
  include?: string;
}

export interface Pair {
  name: string;
  open: string;
  close: string;
}

export const braces: Pair = { name: "braces", open: "{", close: "}" };
export const otherPairs: Pair[] = [
  { name: "double", open: "{{", close: "}}" },
  { name: "angles", open: "<<", close: ">>" },
  { name: "percent", open: "<%", close: "%>" },
  { name: "dollar", open: "${", close: "}" },
];
export const pairs = [braces, ...otherPairs];

/** The scope of a tag. Themes and VS Code take meta.embedded to end a string or comment of the host. */
export const tagScope = "meta.embedded.line.sscript";
/** The scope of what stands between a tag's delimiters. */
export const codeScope = "meta.code.sscript";
export const bodyScope = (pair: Pair) => `meta.body.${pair.name}.sscript`;

const r = String.raw;
const quote = (text: string) => text.replace(/[${}]/g, r`\$&`);
const include = (name: string): Rule => ({ include: `#${name}` });
const token = (scope: string, match: string): Rule => ({ name: `${scope}.sscript`, match });
const whole = (name: string) => ({ 0: { name } });

const opening = "punctuation.section.embedded.begin.sscript";
const closing = "punctuation.section.embedded.end.sscript";
const blockComment = "comment.block.sscript";

const blank = r`[ \t\r\n\f]`;
const namePart = r`\p{L}\p{M}\p{Nd}`;
const name = r`(?>\p{L}(?:[${namePart}_]*[${namePart}])?)`;
const words = (list: string) => `(?:${list})(?!_*[${namePart}])`;
const constructs = "if|then|elseif|else|end|while|do|for|in";
const aggregates = "sum|count|average";
const before = (mark: string) => r`(?=(?>${blank}|/\*.*?\*/)*${mark})`;

/** A mark after which a reserved word is only a name, even on a later line. */
function nameAfter(mark: string, markScope: string, ...names: Rule[]): Rule {
  return {
    begin: mark,
    beginCaptures: whole(`${markScope}.sscript`),
    end: r`(?<=[${namePart}])(?!\G)|(?!${blank}|\p{L}|/[/*])`,
    patterns: [include("comments"), ...names],
  };
}

const comments = [token("comment.line.double-slash", "//.*"), { name: blockComment, begin: r`/\*`, end: r`\*/` }];

// Of two rules that match at one place the first wins, as in the lexer.
const code: Rule[] = [
  include("comments"),
  {
    name: "string.quoted.double.sscript",
    begin: '"',
    end: '"',
    patterns: [token("constant.character.escape", r`\\(?:[nt"\\]|u\h{4})`), token("invalid.illegal.escape", r`\\.`)],
  },
  token("constant.numeric", r`[0-9]+\.?[0-9]*|\.[0-9]+`),
  nameAfter(`@${words("def")}`, "keyword.control", token("entity.name.function", name)),
  nameAfter("@", "punctuation.definition.function", token("entity.name.function", name)),
  nameAfter(r`\.`, "punctuation.accessor", token("entity.name.function", name + before(r`\(`)), token("variable.other.property", name)),
  token("variable.parameter", name + before(":(?!=)")),
  token("keyword.control", words(constructs)),
  token("keyword.other", words(aggregates)),
  token("constant.language", words("true|false|null")),
  token("variable.other", name),
  token("invalid.illegal.operator", r`[=!]==?|[-+*/<>]=|<>|=<|&&|\|\||\*\*|\?\?`),
  token("keyword.operator", r`:=|=>|->|\\/|/\\|~=|_<|>_|,\.\.|\+\+|[-+*/~=<>?#]`),
  token("punctuation.separator", "[,;:]"),
  token("punctuation.bracket", r`[()\[\]]`),
  token("invalid.illegal.character", `(?!${blank}).`),
];

/** A column's name that has reserved words, such as {Order count} or {Date in}; see grammar/words.go. */
function header(pair: Pair): Rule {
  const close = r`[ \t]*-?${quote(pair.close)}`;
  const word = `(?:${name}|[0-9]+)`;
  const endsInAggregate = r`(?:(?!${words(constructs)})${word}[ \t]+)+(?:${aggregates})`;
  const isCode = r`(?i:${words(constructs)})|(?:${word}[ \t]+)*${words("if|while|for")}.*\b(?:then|do)\b`;
  const startsWithCapital = r`(?=\p{Lu})(?!${isCode})(?=(?:${word}[ \t]+)+${words(constructs)})${word}(?:[ \t]+${word})+`;
  return {
    begin: r`\G(?=[ \t]*(?:${endsInAggregate}|${startsWithCapital})${close})`,
    end: `(?=${close})`,
    patterns: [token("constant.numeric", "[0-9]+"), token("variable.other", name)],
  };
}

function tag(pair: Pair): Rule {
  return {
    name: tagScope,
    contentName: codeScope,
    begin: quote(pair.open),
    beginCaptures: whole(opening),
    end: `-?${quote(pair.close)}`,
    endCaptures: whole(closing),
    patterns: [header(pair), include("code")],
  };
}

/** A rule that lasts to the end of the file. */
function state(begin: string, scope: string | undefined, ...patterns: Rule[]): Rule {
  return { begin, end: "(?!)", patterns, ...(scope && { beginCaptures: whole(`${tagScope} ${scope}`) }) };
}

/**
 * The states that read the "sscript delims" directive. A pattern sees only one line and it may take several,
 * so each word leads to a state of its own.
 */
function directive(host: Rule[]): Record<string, Rule> {
  const body = (pair: Pair): Rule => ({ ...state("", undefined, ...host), name: bodyScope(pair) });
  const inComment = `${codeScope} ${blockComment}`;
  const comment = (match: string): Rule => ({ name: `${tagScope} ${inComment}`, match });
  const word = (text: string, ...next: Rule[]) => state(r`${quote(text)}(?=\s|\*/)`, inComment, ...next, comment(r`\s+`));
  // The first tag has turned out to be an ordinary one, so it is read on from here, and braces stay.
  const restOfTag = state("", undefined, { ...tag(braces), begin: r`\G` }, include("braces"));
  const restOfComment = { name: `${tagScope} ${inComment}`, begin: r`\G`, end: r`\*/` };
  const afterBlanks = [include("otherCode"), { name: `${tagScope} ${codeScope}`, match: `${blank}+` }];
  const ending = (...then: Rule[]) => state(r`\*/`, inComment, state(r`-?\}`, closing, ...then), ...afterBlanks);
  return {
    braces: body(braces),
    otherCode: { ...restOfTag, begin: `(?!${blank})(?=.)` },
    otherComment: state(r`(?=\S)`, undefined, restOfComment, restOfTag),
    unknownPair: state(r`(?=\S)`, undefined, ending(...host), comment(".")), // the lexer then looks for no more holes
    directive: state(
      r`^\{`,
      opening,
      state(
        r`/\*`,
        inComment,
        word(
          "sscript",
          word(
            "delims",
            ...otherPairs.map((pair) => word(pair.open, word(pair.close, ending(body(pair)), include("unknownPair")), include("unknownPair"))),
            include("unknownPair"),
          ),
          include("otherComment"),
        ),
        include("otherComment"),
        comment(r`\s+`),
      ),
      ...afterBlanks,
    ),
  };
}

/**
 * An injection cannot break into a token of the host that has begun, such as the "row" of id=row{i}. These rules
 * take such a start before the host does. They are listed by the scopes in which they hold.
 */
function lookouts(template: Template, pair: Pair): Record<string, Rule[]> {
  const hole = `(?=${quote(pair.open)})`;
  const upToHole = (scope: string, match: string): Rule => ({ name: scope, match: match + hole });
  const script = [upToHole("variable.other.readwrite.js", r`(?:\.\w*+|\b\w++)`)]; // a name may go on with $
  const style = [upToHole("entity.other.attribute-name.css", r`[.#][\w-]*+`)];
  switch (template.id) {
    case "sscript-html":
      return {
        "- meta.tag - meta.embedded - comment": [
          {
            name: "meta.tag.other.html",
            begin: r`(</?)([a-zA-Z][\w:-]*)${hole}`,
            beginCaptures: { 1: { name: "punctuation.definition.tag.begin.html" }, 2: { name: "entity.name.tag.html" } },
            end: "/?>",
            endCaptures: whole("punctuation.definition.tag.end.html"),
            patterns: [{ include: "text.html.basic#attribute" }],
          },
        ],
        "meta.tag - string - source": [
          upToHole("string.unquoted.html", r`(?<==)[^\s"'<>=]+?`),
          upToHole("entity.other.attribute-name.html", r`(?<=\s)[^\s"'<>=/]+?`),
        ],
        "source.js - string - comment": script,
        "source.css - string - comment": style,
      };
    case "sscript-javascript":
      return { "- string - comment": script };
    case "sscript-css":
      return { "- string - comment": style };
    case "sscript-sql": // The host reads a string as one token.
      return { "- string - comment": [{ name: "string.quoted.sql", begin: "N?(['\"`])", end: r`\1` }] };
    case "sscript-shell":
      return {
        "- string - comment": [
          { name: "comment.line.number-sign.shell", begin: r`(?:^|[ \t]+)#`, end: "$" }, // the host reads it as one token
          upToHole("string.unquoted.shell", r`[ \t]*[\w./:@-]++`),
        ],
      };
    case "sscript-ini": // The host reads a section's name as one token.
      return { "- string - comment": [{ name: "entity.name.section.group-title.ini", begin: r`^\[`, end: r`\]+|$` }] };
    case "sscript-yaml":
      return {
        "- string - comment": [
          upToHole("variable.other.anchor.yaml", r`[&*!][\w.-]*+`),
          { name: "entity.name.tag.yaml", match: r`(?<=${quote(pair.close)})[\w./-]++(?=:\s)` }, // a key, as in {if x then}a: 1
        ],
      };
    case "sscript-latex":
      return {
        "- comment": [
          { name: "constant.character.escape.tex", match: r`\\\\` },
          upToHole("support.function.general.tex", r`\\[a-zA-Z]*+\*?`),
          // The host reads these commands and their arguments as one token.
          { name: "support.function.general.tex", match: r`\s*\\(?:url|href|path|verb|begin|end)\b(?=\{?[^\s}]*?${hole})` },
        ],
      };
    default:
      return {};
  }
}

export function grammar(template: Template) {
  const host = template.host ? [{ include: template.host }] : [];
  const injections = pairs.flatMap((pair) =>
    Object.entries({ "": [tag(pair)], ...lookouts(template, pair) }).map(
      ([scopes, patterns]) => [`L:${bodyScope(pair)} ${scopes} - ${tagScope}`, { patterns }] as const,
    ),
  );
  return {
    scopeName: template.scope,
    patterns: [include("directive"), include("braces")],
    repository: { code: { patterns: code }, comments: { patterns: comments }, ...directive(host) },
    injections: Object.fromEntries(injections),
  };
}
