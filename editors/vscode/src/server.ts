import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";

export const installCommand = "go install ./cmd/...";

/**
 * Returns the absolute path of the server that the setting names, or throws an error that says what to do.
 * A relative path starts at `folder`. A bare name is looked for on PATH and then where `go install` puts it,
 * as an editor that is started from the desktop often lacks the shell's PATH.
 */
export function findServer(setting: string, folder: string | undefined, env: NodeJS.ProcessEnv): string {
  const name = setting.trim().replace(/^~(?=[/\\])/, () => homedir()) || "sscript-lsp";
  const isBare = path.basename(name) === name;
  const found = (isBare ? programFolders(env) : [path.isAbsolute(name) ? "" : folder])
    .flatMap((start) => (start === undefined ? [] : path.join(start, name)))
    .flatMap((file) => (process.platform === "win32" ? [file, `${file}.exe`] : file))
    .find((file) => path.isAbsolute(file) && isProgram(file)); // "." on PATH must not run a file of the workspace
  if (found === undefined) {
    throw new Error(
      `${name} was not found, so templates are not checked. To install it, run "${installCommand}" in a clone of ` +
        "the sscript repository. If you have it already, set sscript.serverPath to its path.",
    );
  }
  return found;
}

function programFolders(env: NodeJS.ProcessEnv): (string | undefined)[] {
  const goPath = env.GOPATH?.split(path.delimiter)[0] || path.join(homedir(), "go");
  return [...(env.PATH ?? "").split(path.delimiter), env.GOBIN, path.join(goPath, "bin")];
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
