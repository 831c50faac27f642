// Builds the extension in dist, and packs that folder as sscript.vsix.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import project from "../package.json";
import { contributions } from "./contributions";

rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
});

// The licences of the bundled packages ask that they go with every copy.
const bundled = new Set(Object.keys(metafile.inputs).flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
const notices = [...bundled].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /^licen[cs]e/i.test(name))
    .map((name) => `${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(`${folder}/${name}`, "utf8")}`),
);
writeFileSync("dist/ThirdPartyNotices.txt", notices.join("\n\n"));
copyFileSync("README.md", "dist/README.md");

const { contributes, files } = contributions();
const { name, displayName, description, version } = project;
files.set("package.json", {
  name,
  displayName,
  description,
  version,
  categories: ["Programming Languages", "Formatters", "Linters"],
  engines: { vscode: `^${project.devDependencies["@types/vscode"]}` },
  main: "./extension.js",
  files: ["*"],
  activationEvents: [], // VS Code adds one for each language and command
  capabilities: {
    untrustedWorkspaces: {
      supported: "limited",
      description: "The server's path is not taken from the workspace.",
      restrictedConfigurations: ["sscript.serverPath"],
    },
    virtualWorkspaces: { supported: "limited", description: "Only files on a disk are checked." },
  },
  contributes,
});
for (const [path, content] of files) {
  writeFileSync(`dist/${path}`, JSON.stringify(content));
}

await createVSIX({
  cwd: "dist",
  packagePath: "sscript.vsix",
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
  rewriteRelativeLinks: false,
});
