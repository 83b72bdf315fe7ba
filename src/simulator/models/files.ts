/** What a program learns from the file system, and what it may do to it. */
import { decodeText } from "../../host/text.js";
import { noteFatal, raiseIfCaught } from "../evaluate/handlers.js";
import { addDoubt } from "../imports/doubts.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import { is, listOf, type Model, SOMETHING, STDLIB_OBJECT, type Value } from "../values/values.js";
import { argument, builtinInstance, fieldOf, firstArgument, pathText, type TypeModel } from "./model.js";

const IMPORTABLE = /\.(py[cdw]?|so|pth|zip|egg|whl)$/;
const MAKES_MODULES =
  /\b(pip3?|uv|conda|poetry|install|c?make|setup\.py|protoc|build\w*|clone|submodule|unzip|tar|cp|ln|wget|curl)\b|\.py\b/;
/** What lies here says nothing about the program's next run. */
const VOLATILE = /^\/(proc|sys|dev|run)\//;

function absolute(m: Machine, path: Value | undefined): string | undefined {
  const text = pathText(path);
  return text === undefined || m.isCwdUnknown || VOLATILE.test(text) ? undefined : m.paths.resolve(m.cwd, text);
}

export function existenceTest(wanted: "file" | "folder" | "any"): Model {
  return (m, [path]) => {
    if (path === "") return false;
    const file = absolute(m, path);
    if (file === undefined) return SOMETHING;
    const { fs } = m.world;
    const archive = fs.archiveOf(file);
    const kind = archive === undefined || archive === file ? fs.kind(file) : undefined;
    if (kind === undefined) return m.hasWrittenFiles ? SOMETHING : false;
    return kind === "other" ? SOMETHING : wanted === "any" || kind === wanted;
  };
}

/** Sorted, where Python gives the file system's own order. */
export function listFolder(m: Machine, path: Value | undefined): string[] | undefined {
  const folder = absolute(m, path);
  const listing = folder === undefined ? undefined : m.world.fs.list(folder);
  return listing && [...listing.keys()].sort();
}

/** The paths below `base` that match, spelt from `base` on. Undefined for a pattern that recurses. */
export function glob(m: Machine, base: string, pattern: string, hidden: "shown" | "skipped"): string[] | undefined {
  if (pattern.includes("**") || pattern.includes("[") || m.isCwdUnknown) return undefined;
  const { sep } = m.paths;
  const { root } = m.paths.parse(pattern);
  let found = [root || base];
  for (const part of pattern.slice(root.length).split(sep === "/" ? "/" : /[\\/]/)) {
    const source = part
      .replace(/[$()+.\\^{|}\]]/g, "\\$&")
      .replaceAll("?", ".")
      .replace(/\*+/g, ".*");
    const matcher = new RegExp(`^${hidden === "skipped" && !part.startsWith(".") ? "(?!\\.)" : ""}${source}$`);
    found = found.flatMap((folder) => {
      const names = /[*?]/.test(part)
        ? (listFolder(m, folder || ".") ?? []).filter((name) => matcher.test(name))
        : [part];
      return names.map((name) => (folder === "" || folder.endsWith(sep) ? folder + name : folder + sep + name));
    });
    if (found.length > LIMITS.loopRounds) return undefined;
  }
  return found.filter((path) => m.world.fs.kind(m.paths.resolve(m.cwd, path)) !== undefined);
}

export function readTextFile(m: Machine, path: Value | undefined): Value | undefined {
  const file = absolute(m, path);
  if (file === undefined) return undefined;
  const { fs } = m.world;
  if (fs.kind(file) === undefined && !m.hasWrittenFiles) {
    const type = m.isPython2 ? "IOError" : "FileNotFoundError";
    raiseIfCaught(m, type);
    noteFatal(m, type);
    return undefined;
  }
  const result = (fs.size(file) ?? Infinity) > LIMITS.valueSize || m.hasWrittenFiles ? undefined : fs.read(file);
  return result?.ok ? decodeText(result.bytes) : undefined;
}

/** The program writes to `path`; a file that could be imported puts every later miss in doubt. */
export function noteWrite(m: Machine, path: Value | undefined): void {
  if (m.frame.module.owner !== "project") return;
  m.hasWrittenFiles = true;
  if (IMPORTABLE.test(pathText(path) ?? ".py")) addDoubt(m, "new-files", "a file that the program writes");
}

export const openFile: Model = (m, args, keywords) => {
  const path = argument(args, keywords, 0, "file");
  const mode = argument(args, keywords, 1, "mode") ?? "r";
  const isForReading = typeof mode === "string" && !/[wax+]/.test(mode);
  if (!isForReading) noteWrite(m, path);
  const text = isForReading && m.frame.module.owner !== "stdlib" ? readTextFile(m, path) : undefined;
  if (text === undefined) return undefined;
  return mode.toString().includes("b") ? STDLIB_OBJECT : builtinInstance(m, "TextIOWrapper", { text });
};

export const TEXT_FILE: TypeModel = {
  methods: {
    __enter__: firstArgument,
    __exit__: () => false,
    read: (_, [self, size]) => (size === undefined ? fieldOf(self, "text") : undefined),
    readlines: (_, [self]) => {
      const text = fieldOf(self, "text");
      return typeof text === "string" ? listOf(text.match(/[^\n]*\n|[^\n]+/g) ?? []) : undefined;
    },
  },
};

export const makeFolder: Model = (m) => {
  m.hasWrittenFiles ||= m.frame.module.owner === "project";
  return undefined;
};

/** For calls that put files of any name somewhere. */
export const writeAnything: Model = (m) => (noteWrite(m, undefined), undefined);

export const runCommand: Model = (m, [command]) => {
  if (m.frame.module.owner !== "project") return undefined;
  m.hasWrittenFiles = true;
  const words = (is(command, "list") ? command.items : [command]).map(pathText);
  const isSuspect = words[0] === undefined || words.some((word) => word !== undefined && MAKES_MODULES.test(word));
  if (isSuspect) addDoubt(m, "new-files", "a command that the program runs");
  return undefined;
};
