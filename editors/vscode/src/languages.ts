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

function around(name: string, host: string, ...extensions: string[]): Template {
  const id = name.toLowerCase();
  return {
    id: `sscript-${id}`,
    name: `Simple-Script (${name})`,
    extensions: extensions.map((extension) => `${extension}.sscript`),
    scope: `text.sscript.${id}`,
    host,
  };
}

export const templates: Template[] = [
  { id: "sscript", name: "Simple-Script", extensions: [".sscript"], scope: "text.sscript" },
  around("HTML", "text.html.derivative", ".html", ".htm", ".svg"),
  around("XML", "text.xml", ".xml"),
  around("YAML", "source.yaml.embedded", ".yaml", ".yml"), // source.yaml would take a line of tags for bad indentation
  around("LaTeX", "text.tex.latex", ".tex"),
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
