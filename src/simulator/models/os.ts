/** `os` and `os.path`, for the platform that the interpreter runs on. */
import { raiseBuiltin } from "../evaluate/raising.js";
import { addDoubt } from "../imports/doubts.js";
import type { Machine } from "../machine.js";
import { listOf, type Model, peek, SOMETHING, tupleOf, type Value } from "../values/values.js";
import { DICT_METHODS } from "./dicts.js";
import { existenceTest, listFolder, makeFolder, runCommand, writeAnything } from "./files.js";
import { type ModuleModel, pathText } from "./model.js";
import { exit } from "./sys.js";

function onPaths(compute: (m: Machine, ...paths: [string, ...string[]]) => Value | undefined): Model {
  return (m, args) => {
    const paths = args.map(pathText);
    if (paths.length === 0 || paths.includes(undefined)) return SOMETHING;
    return compute(m, ...(paths as [string, ...string[]])) ?? SOMETHING;
  };
}

function isSeparator(m: Machine, character: string | undefined): boolean {
  return character === "/" || character === m.paths.sep;
}

/** `os.path.join`, which unlike Node's normalises nothing. */
export function joinText(m: Machine, first: string, ...others: string[]): string {
  return others.reduce((path, part) => {
    if (m.paths.isAbsolute(part)) return part;
    return path === "" || isSeparator(m, path.at(-1)) ? path + part : path + m.paths.sep + part;
  }, first);
}

function split(m: Machine, path: string): [head: string, tail: string] {
  const cut = Math.max(path.lastIndexOf("/"), path.lastIndexOf(m.paths.sep)) + 1;
  let end = cut;
  while (end > m.paths.parse(path).root.length && isSeparator(m, path[end - 1])) end--;
  return [path.slice(0, end), path.slice(cut)];
}

export function absolutePath(m: Machine, path: string): string | undefined {
  return m.isCwdUnknown && !m.paths.isAbsolute(path) ? undefined : m.paths.resolve(m.cwd, path);
}

export function realPath(m: Machine, path: string): string | undefined {
  return absolutePath(m, path) && m.world.fs.realPath(joinText(m, m.cwd, path));
}

export function expandUser(m: Machine, path: string): string | undefined {
  if (!path.startsWith("~")) return path;
  const home = peek(m.environ.entries.get(m.paths.sep === "/" ? "HOME" : "USERPROFILE"));
  return typeof home === "string" && (path === "~" || isSeparator(m, path[1])) ? home + path.slice(1) : undefined;
}

export const OS_PATH: ModuleModel = {
  functions: {
    join: onPaths((m, ...paths) => joinText(m, ...paths)),
    split: onPaths((m, path) => tupleOf(split(m, path))),
    dirname: onPaths((m, path) => split(m, path)[0]),
    basename: onPaths((m, path) => split(m, path)[1]),
    splitext: onPaths((m, path) => {
      const suffix = /[^.].*(\.[^.]*)$/.exec(split(m, path)[1])?.[1] ?? "";
      return tupleOf([path.slice(0, path.length - suffix.length), suffix]);
    }),
    normpath: onPaths((m, path) => {
      const normal = m.paths.normalize(path);
      return normal !== m.paths.parse(normal).root && normal.endsWith(m.paths.sep) ? normal.slice(0, -1) : normal;
    }),
    normcase: onPaths((m, path) => (m.paths.sep === "/" ? path : path.toLowerCase().replaceAll("/", "\\"))),
    abspath: onPaths((m, path) => absolutePath(m, path)),
    realpath: onPaths((m, path) => realPath(m, path)),
    relpath: onPaths((m, path, start = ".") => {
      const [from, to] = [absolutePath(m, start), absolutePath(m, path)];
      return from && to && (m.paths.relative(from, to) || ".");
    }),
    expanduser: onPaths((m, path) => expandUser(m, path)),
    expandvars: onPaths((_, path) => (/[$%]/.test(path) ? undefined : path)),
    isabs: onPaths((m, path) => m.paths.isAbsolute(path)),
    exists: (m, args, keywords) => existenceTest("any")(m, args, keywords),
    isfile: (m, args, keywords) => existenceTest("file")(m, args, keywords),
    isdir: (m, args, keywords) => existenceTest("folder")(m, args, keywords),
  },
};

const chdir: Model = (m, [path]) => {
  const text = pathText(path);
  const folder = text === undefined ? undefined : realPath(m, text);
  m.mayRaise("stdlib");
  m.isCwdUnknown = folder === undefined || m.uncertainty > 0;
  if (m.isCwdUnknown) addDoubt(m, "path-entry", "a change of the working folder");
  else m.cwd = folder as string;
  return null;
};

export function osModel(): ModuleModel {
  const replaceProcess: Model = (m) => {
    throw raiseBuiltin(m, "SystemExit", []);
  };
  return {
    setUp: (m, { namespace }) => namespace.entries.set("environ", m.environ),
    functions: {
      getenv: (m, args, keywords) => DICT_METHODS["get"]?.(m, [m.environ, ...args], keywords),
      getcwd: (m) => absolutePath(m, ".") ?? SOMETHING,
      chdir,
      fspath: (_, [path]) => pathText(path),
      listdir: (m, [path = "."]) => {
        const names = listFolder(m, path);
        return names && listOf(names);
      },
      mkdir: makeFolder,
      makedirs: makeFolder,
      rename: writeAnything,
      replace: writeAnything,
      symlink: writeAnything,
      system: runCommand,
      _exit: exit,
      execv: replaceProcess,
      execve: replaceProcess,
      execvp: replaceProcess,
      execl: replaceProcess,
    },
  };
}
