/** A language of VS Code, which a file gets by the longest extension that its name ends in. */
export interface Language {
  id: string;
  name: string;
  extensions: string[];
}

/** Simple-Script, with the text around its holes in a host language. */
export interface Template extends Language {
  scope: string;
  /** The scope of VS Code's own grammar for the text. */
  host?: string;
}

/** What may follow the host's extension, since other tools mark a template so. */
const marks = ["", ".tmpl", ".tpl", ".in"];

function around(name: string, host: string, ...extensions: string[]): Template {
  const id = name.toLowerCase();
  return {
    id: `sscript-${id}`,
    name: `Simple-Script (${name})`,
    extensions: extensions.flatMap((extension) => marks.map((mark) => `${extension}${mark}.sscript`)),
    scope: `text.sscript.${id}`,
    host,
  };
}

export const templates: Template[] = [
  { id: "sscript", name: "Simple-Script", extensions: [".sscript"], scope: "text.sscript" },
  around("HTML", "text.html.derivative", ".html", ".htm", ".xhtml", ".gohtml", ".svg"),
  around("XML", "text.xml", ".xml", ".rss", ".atom", ".plist", ".xsl"),
  around("YAML", "source.yaml.embedded", ".yaml", ".yml"), // source.yaml would take a line of tags for bad indentation
  around("LaTeX", "text.tex.latex", ".tex"),
  around("JavaScript", "source.js", ".js"),
  around("CSS", "source.css", ".css"),
  around("JSON", "source.json", ".json", ".jsonl"),
  around("SQL", "source.sql", ".sql"),
  around("Shell", "source.shell", ".sh", ".bash", ".env"),
  around("INI", "source.ini", ".ini", ".conf", ".cfg", ".properties", ".service", ".toml"), // VS Code has no TOML
];

export interface Comments {
  lineComment?: string;
  blockComment?: [string, string];
}

export const slashComments: Comments = { lineComment: "//", blockComment: ["/*", "*/"] };

/** The server's other languages, by its names for them. */
export const smallLanguages: (Language & { comments: Comments; isTemplate?: true })[] = [
  { id: "adam", name: "Adam", extensions: [".adam"], comments: slashComments },
  { id: "esc", name: "Esc", extensions: [".esc"], comments: slashComments },
  { id: "simplex", name: "simplex", extensions: [".simplex"], comments: { lineComment: "//" } },
  { id: "simplex-template", name: "simplex template", extensions: [".simplext"], comments: {}, isTemplate: true },
  { id: "yasl", name: "YASL", extensions: [".yasl"], comments: { lineComment: "//" } },
];
