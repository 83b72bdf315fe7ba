/** Reads a launch as the configuration writes it: the words after `python`. */
import type { Launch, LaunchTarget, PythonFlag } from "../simulator/launch.js";

type Command = Pick<Launch, "flags" | "target" | "args">;

/** Undefined where the words start nothing. */
export function parseCommand(written: string | readonly string[]): Command | undefined {
  const words = typeof written === "string" ? splitWords(written) : [...written];
  if (/^(python[\d.]*|py)$/.test(words[0] ?? "")) words.shift();
  const flags: PythonFlag[] = [];
  // -u, -B and -O are common in launch lines, and change nothing about imports.
  while (/^-[IEsSPuBO]+$/.test(words[0] ?? "")) {
    flags.push(...((words.shift()?.match(/[IEsSP]/g) ?? []) as PythonFlag[]));
  }
  const target = takeTarget(words);
  return target && { flags, target, args: words.filter((word, index) => index > 0 || word !== "--") };
}

function takeTarget(words: string[]): LaunchTarget | undefined {
  const first = words.shift();
  if (!first) return undefined;
  if (!first.startsWith("-")) return functionTarget(first) ?? { kind: "script", path: first };
  const operand = first.slice(2) || words.shift();
  if (!operand) return undefined;
  if (first.startsWith("-m")) return { kind: "module", name: operand };
  return first.startsWith("-c") ? { kind: "code", code: operand } : undefined;
}

/** `module:attribute`, as `[project.scripts]` and WSGI servers name a target. */
function functionTarget(word: string): LaunchTarget | undefined {
  const [, name, attribute] = /^([\p{XID_Continue}.]+):([\p{XID_Continue}.]+)$/u.exec(word) ?? [];
  if (!name || !attribute) return undefined;
  const [first, ...rest] = attribute.split(".");
  const code = `from ${name} import ${first}${rest.length ? `; ${attribute}` : ""}`;
  return { kind: "plan", words: ["-c", code], steps: [{ kind: "import", name, attribute }] };
}

/** Quotes group words. A backslash is no escape, so that Windows paths read as written. */
function splitWords(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}
