/** The files that list dependencies outside a manifest. */
import type { FileSystem } from "../../host/file-system.js";
import { readText } from "../../host/text.js";
import { at, type Complain, keysOf, parseToml, stringsOf } from "./data.js";
import { linesOf, parseIni } from "./ini.js";

const MANIFEST = /^(pyproject\.toml|setup\.(cfg|py))$/;
const REQUIREMENTS = /(^|[-_.])(requirements?|reqs)([-_.].*)?\.(txt|in|pip)$/i;
const LOCK = /^((uv|poetry|pdm)\.lock|pylock(\..+)?\.toml)$/;
const OTHER = /^(Pipfile|tox\.ini|environment.*\.ya?ml|\.pre-commit-config\.yaml)$/;
const BUILD_SCRIPT = /^(Dockerfile(\..+)?|\.gitlab-ci\.yml)$/;

export function isDependencyFile(folderName: string, name: string): boolean {
  if (/^(requirements|reqs)/.test(folderName) && /\.(txt|in)$/.test(name)) return true;
  return (
    MANIFEST.test(name) ||
    REQUIREMENTS.test(name) ||
    LOCK.test(name) ||
    OTHER.test(name) ||
    isBuildScript(folderName, name)
  );
}

function isBuildScript(folderName: string, name: string): boolean {
  return BUILD_SCRIPT.test(name) || (folderName === "workflows" && /\.ya?ml$/.test(name));
}

export function isManifestFile(name: string): boolean {
  return MANIFEST.test(name);
}

export function isLockFile(name: string): boolean {
  return LOCK.test(name);
}

/** The distribution that a requirement names; undefined for an option, a bare path or a bare URL. */
export function distributionIn(requirement: string): string | undefined {
  const egg = /[#&]egg=([\w.-]+)/.exec(requirement)?.[1];
  const named = /^\s*([a-z0-9][\w.-]*)\s*($|[[(<>=!~;@#\\]|--)/i.exec(requirement)?.[1];
  const repository = /\bgit\+\S*\/([\w.-]+?)(\.git)?([@#]|\s|$)/.exec(requirement)?.[1];
  return egg ?? named ?? repository;
}

/** The requirements in `files`, and in the files that they include. */
export function readRequirements(fs: FileSystem, files: readonly string[], complain: Complain): Map<string, string[]> {
  const { paths } = fs;
  const byFile = new Map<string, string[]>();
  const pending = new Set(files);
  for (const file of pending) {
    const text = readText(fs, file);
    if (text === undefined && fs.kind(file) !== undefined) complain(file, "it cannot be read");
    const name = paths.basename(file);
    const requirements = isBuildScript(paths.basename(paths.dirname(file)), name)
      ? installedBy(text ?? "")
      : requirementsIn(text ?? "", file, name, complain);
    byFile.set(file, requirements);
    for (const line of requirements) {
      const included = /^(?:-r|--requirement)[\s=]*(?:\{tox_?(?:inidir|root)\}.)?["']?([^"'#]+)/.exec(line)?.[1];
      if (included) pending.add(fs.realPath(paths.resolve(paths.dirname(file), included.trim().replaceAll("\\", "/"))));
    }
  }
  return byFile;
}

function requirementsIn(text: string, file: string, name: string, complain: Complain): string[] {
  // A lock file runs to megabytes, and only the names matter.
  if (LOCK.test(name)) return captures(text, /^name = "(.+)"/gm);
  if (name === ".pre-commit-config.yaml") {
    const lists = captures(text, /additional_dependencies:(\s*\[(?:[^[\]]|\[[^[\]]*\])*|(?:\s*- (?!id:|repo:).*)+)/g);
    return lists.flatMap((list) => captures(list, /(?:^\s*\[|,|\n\s*- )\s*["']?([a-z][\w.-]*)/gi));
  }
  if (/\.ya?ml$/.test(name)) return captures(text, /^[ \t]*-[ \t]+(?:[\w-]+::)?(.+)/gm);
  if (name === "tox.ini") {
    const lines = [...parseIni(text).values()].flatMap((section) => linesOf(section.deps));
    return lines.map((line) => line.replace(/^[\w!{},.-]+:\s+/, ""));
  }
  if (name === "Pipfile") {
    const document = parseToml(text, file, complain);
    return ["packages", "dev-packages"].flatMap((table) => keysOf(at(document, table)));
  }
  return linesOf(text).map((line) => line.trim());
}

/** The names that a script hands to `pip install`. */
function installedBy(script: string): string[] {
  const commands = captures(script.replaceAll("\\\n", " "), /\bpip3? install ([^\n&|;#]*)/g);
  return commands
    .flatMap((command) =>
      command.replace(/(^|\s)(-[rcetif]|--(group|python|target|\S+-url))\s+\S+|["']/g, " ").split(/\s+/),
    )
    .filter((word) => /^[a-z][\w-]*($|[[<>=~!])/i.test(word));
}

/** The dependencies in a script's PEP 723 block. */
export function scriptRequirements(source: string, file: string, complain: Complain): string[] {
  const block = /^# \/\/\/ script\r?\n((?:#.*\r?\n)*?)# \/\/\/\s*$/m.exec(source)?.[1];
  if (block === undefined) return [];
  return stringsOf(at(parseToml(block.replace(/^# ?/gm, ""), file, complain), "dependencies"));
}

function captures(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map((match) => match[1] ?? "");
}
