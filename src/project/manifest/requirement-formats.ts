/** The requirements in each kind of file that lists them. Only names matter, so YAML and lock files are not parsed. */
import { at, keysOf } from "./data.js";
import { linesOf, parseIni } from "./ini.js";

export function inRequirementsFile(text: string): string[] {
  return linesOf(text).map((line) => line.trim());
}

export function inLockFile(text: string): string[] {
  return captures(text, /^name = "(.+)"/gm);
}

export function inPreCommitConfig(text: string): string[] {
  const lists = captures(text, /additional_dependencies:(\s*\[(?:[^[\]]|\[[^[\]]*\])*|(?:\s*- (?!id:|repo:).*)+)/g);
  return lists.flatMap((list) => captures(list, /(?:^\s*\[|,|\n\s*- )\s*["']?([a-z][\w.-]*)/gi));
}

/** Each item of a list, less its `channel::`. */
export function inCondaEnvironment(text: string): string[] {
  return captures(text, /^[ \t]*-[ \t]+(?:[\w-]+::)?(.+)/gm);
}

/** Each line of `deps`, less a condition such as `py311: `. */
export function inToxIni(text: string): string[] {
  const lines = [...parseIni(text).values()].flatMap((section) => linesOf(section.deps));
  return lines.map((line) => line.replace(/^[\w!{},.-]+:\s+/, ""));
}

export function inPipfile(document: unknown): string[] {
  return ["packages", "dev-packages"].flatMap((table) => keysOf(at(document, table)));
}

/** The names that a script hands to `pip install`. */
export function inBuildScript(script: string): string[] {
  const commands = captures(script.replaceAll("\\\n", " "), /\bpip3? install ([^\n&|;#]*)/g);
  return commands
    .flatMap((command) =>
      command.replace(/(^|\s)(-[rcetif]|--(group|python|target|\S+-url))\s+\S+|["']/g, " ").split(/\s+/),
    )
    .filter((word) => /^[a-z][\w-]*($|[[<>=~!])/i.test(word));
}

function captures(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map((match) => match[1] ?? "");
}
