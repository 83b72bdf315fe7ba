/** The files that list dependencies outside a manifest. */
import type { FileSystem } from "../../host/file-system.js";
import { readText } from "../../host/text.js";
import { at, type Complain, stringsOf } from "./data.js";
import * as formats from "./requirement-formats.js";
import { parseToml, readToml } from "./toml.js";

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
    const requirements = requirementsIn(fs, file, complain);
    byFile.set(file, requirements);
    for (const line of requirements) {
      const included = /^(?:-r|--requirement)[\s=]*(?:\{tox_?(?:inidir|root)\}.)?["']?([^"'#]+)/.exec(line)?.[1];
      if (included) pending.add(fs.realPath(paths.resolve(paths.dirname(file), included.trim().replaceAll("\\", "/"))));
    }
  }
  return byFile;
}

function requirementsIn(fs: FileSystem, file: string, complain: Complain): string[] {
  const text = readText(fs, file);
  if (text === undefined) {
    if (fs.kind(file) !== undefined) complain(file, "it cannot be read");
    return [];
  }
  const name = fs.paths.basename(file);
  if (isBuildScript(fs.paths.basename(fs.paths.dirname(file)), name)) return formats.inBuildScript(text);
  if (isLockFile(name)) return formats.inLockFile(text);
  if (name === ".pre-commit-config.yaml") return formats.inPreCommitConfig(text);
  if (/\.ya?ml$/.test(name)) return formats.inCondaEnvironment(text);
  if (name === "tox.ini") return formats.inToxIni(text);
  if (name === "Pipfile") return formats.inPipfile(readToml(fs, file, complain));
  return formats.inRequirementsFile(text);
}

/** The dependencies in a script's PEP 723 block. */
export function scriptRequirements(source: string, file: string, complain: Complain): string[] {
  const block = /^# \/\/\/ script\r?\n((?:#.*\r?\n)*?)# \/\/\/\s*$/m.exec(source)?.[1];
  if (block === undefined) return [];
  const toml = parseToml(block.replace(/^# ?/gm, ""));
  if (toml.ok) return stringsOf(at(toml.document, "dependencies"));
  complain(file, `line ${toml.line} of its \`/// script\` block: ${toml.problem}`);
  return [];
}
