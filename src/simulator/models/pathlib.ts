import { partsOf } from "../../host/paths.js";
import { LIMITS } from "../limits.js";
import type { Machine } from "../machine.js";
import {
  Descriptor,
  is,
  listOf,
  type Model,
  Native,
  PathValue,
  STDLIB_OBJECT,
  tupleOf,
  type Value,
} from "../values/values.js";
import { existenceTest, glob, listFolder, makeFolder, noteWrite, openFile, readTextFile } from "./files.js";
import { fieldOf, type Models, type ModuleModel, pathText } from "./model.js";
import { absolutePath, expandUser, joinText, realPath } from "./os.js";

/** As pathlib spells it: `.` and doubled separators go, `..` stays. */
function pathOf(m: Machine, text: string | undefined): Value {
  if (text === undefined || text.length > LIMITS.valueSize) return STDLIB_OBJECT;
  const { root } = m.paths.parse(text);
  return new PathValue((root && m.paths.normalize(root)) + partsOf(m.paths, text).join(m.paths.sep) || ".");
}

export function joinPath(m: Machine, parts: readonly Value[]): Value {
  const texts = parts.map(pathText);
  return pathOf(m, texts.includes(undefined) ? undefined : joinText(m, "", ...(texts as string[])));
}

function nameOf(m: Machine, text: string): string {
  return text === "." ? "" : m.paths.basename(text);
}

function suffixOf(m: Machine, text: string): string {
  return /.(\.[^.]+)$/.exec(nameOf(m, text))?.[1] ?? "";
}

function withoutSuffix(m: Machine, text: string): string {
  return text.slice(0, text.length - suffixOf(m, text).length);
}

export function pathProperty(m: Machine, { text }: PathValue, name: string): Value | undefined {
  switch (name) {
    case "parent":
      return new PathValue(m.paths.dirname(text));
    case "parents": {
      const parents: Value[] = [];
      for (let path = text; m.paths.dirname(path) !== path;)
        parents.push(new PathValue((path = m.paths.dirname(path))));
      return tupleOf(parents);
    }
    case "parts":
      return tupleOf([m.paths.parse(text).root, ...partsOf(m.paths, text)].filter(Boolean));
    case "name":
      return nameOf(m, text);
    case "suffix":
      return suffixOf(m, text);
    case "stem":
      return withoutSuffix(m, nameOf(m, text));
    default:
      return undefined;
  }
}

/** A method that takes paths or strings. */
function method(compute: (m: Machine, self: string, ...args: string[]) => Value | undefined): Model {
  return (m, args) => {
    const texts = args.map(pathText);
    return texts.includes(undefined) ? undefined : compute(m, ...(texts as [string, ...string[]]));
  };
}

function pathList(m: Machine, texts: readonly string[] | undefined): Value | undefined {
  return texts && listOf(texts.map((text) => pathOf(m, text)));
}

const write: Model = (m, [self]) => (noteWrite(m, self), undefined);

export const PATH_METHODS: Models = {
  joinpath: (m, args) => joinPath(m, args),
  resolve: method((m, self) => pathOf(m, realPath(m, self))),
  absolute: method((m, self) => pathOf(m, absolutePath(m, self) && joinText(m, m.cwd, self))),
  expanduser: method((m, self) => pathOf(m, expandUser(m, self))),
  with_name: method((m, self, name = "") => joinPath(m, [m.paths.dirname(self), name])),
  with_suffix: method((m, self, suffix = "") => pathOf(m, withoutSuffix(m, self) + suffix)),
  relative_to: method((m, self, base = "") =>
    self.startsWith(base + m.paths.sep) ? pathOf(m, self.slice(base.length + 1)) : undefined,
  ),
  as_posix: method((m, self) => self.replaceAll(m.paths.sep, "/")),
  __str__: method((_, self) => self),
  __fspath__: method((_, self) => self),
  is_absolute: method((m, self) => m.paths.isAbsolute(self)),
  exists: (m, args, keywords) => existenceTest("any")(m, args, keywords),
  is_file: (m, args, keywords) => existenceTest("file")(m, args, keywords),
  is_dir: (m, args, keywords) => existenceTest("folder")(m, args, keywords),
  iterdir: method((m, self) =>
    pathList(
      m,
      listFolder(m, self)?.map((name) => joinText(m, self, name)),
    ),
  ),
  glob: method((m, self, pattern = "") => pathList(m, glob(m, self, pattern, "shown"))),
  read_text: (m, [self]) => readTextFile(m, self),
  open: (m, args, keywords) => openFile(m, args, keywords),
  write_text: write,
  write_bytes: write,
  touch: write,
  mkdir: (m, args, keywords) => makeFolder(m, args, keywords),
};

const createPath: Model = (m, args) => joinPath(m, args);

export const PATHLIB: ModuleModel = {
  functions: { Path: createPath, PurePath: createPath },
  setUp: (_, module) => {
    const type = fieldOf(module, "Path");
    const constructors: Models = {
      cwd: (m) => pathOf(m, absolutePath(m, ".")),
      home: (m) => pathOf(m, expandUser(m, "~")),
    };
    for (const [name, model] of Object.entries(constructors)) {
      if (is(type, "class")) type.members.entries.set(name, new Descriptor("static", new Native(name, model)));
    }
  },
};
