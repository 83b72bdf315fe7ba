/** Files that look like the missing module, and that Python cannot import. */
import type { ModuleRecord } from "../../simulator/run.js";
import { distributionAt, installCommand, pipCommand } from "../evidence/commands.js";
import { pythonVersion } from "../evidence/libraries.js";
import { lastName, topName } from "../evidence/names.js";
import type { Inquiry } from "../inquiry.js";
import { knownDistribution } from "../knowledge/well-known.js";
import type { Hint, Miss } from "./module-not-found.js";

interface Lookalike {
  readonly file: string;
  /** The module that it looks like. */
  readonly name: string;
}

type Describe = (inquiry: Inquiry, lookalike: Lookalike) => Hint;

/** By what follows the module's name in the file's. */
const BY_SUFFIX: readonly (readonly [RegExp, Describe])[] = [
  [/^(\.[\w-]+)?\.(so|pyd)$/, otherAbi],
  [/^\.py$/, brokenLink],
  [/^\.pyx$/, notCompiled],
  [/^\.pyi$/, stubOnly],
  [/^\.ipynb$/, notebook],
  [/^(\.py\.txt|\.py\.py|\.P[Yy]|\.pY|\.py\s+|\s+\.py|\.pyw)$/, misnamed],
];

export function lookalikeFile(
  inquiry: Inquiry,
  { name, searchPath }: Pick<Miss, "name" | "searchPath">,
): Hint | undefined {
  const { world, paths } = inquiry;
  const stem = lastName(name);
  const files = searchPath.flatMap((folder) =>
    [...(world.fs.list(folder) ?? [])]
      .filter(([entry]) => entry.length >= stem.length && entry.slice(0, stem.length).replace(/[- .]/g, "_") === stem)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([entry, kind]) => ({
        file: paths.join(folder, entry),
        kind,
        isExact: entry.startsWith(stem),
        suffix: entry.slice(stem.length),
      })),
  );
  for (const [pattern, describe] of BY_SUFFIX) {
    const found = files.find(
      ({ isExact, suffix, kind }) => isExact && pattern.test(suffix) && (suffix !== ".py" || kind === "other"),
    );
    if (found) return describe(inquiry, { file: found.file, name });
  }
  const renamable = files.find(({ file, kind, isExact, suffix }) => {
    if (world.ownerOf(file) !== "project") return false;
    if (kind === "folder") return !isExact && suffix === "" && world.fs.list(file)?.has("__init__.py");
    return isExact ? suffix === "" && isPythonScript(inquiry, file) : suffix === ".py";
  });
  return renamable ? misnamed(inquiry, { file: renamable.file, name }) : onlyCached(inquiry, name, searchPath);
}

function isPythonScript({ world }: Inquiry, file: string): boolean {
  const read = world.fs.read(file);
  return read.ok && /^(#!.*python|import |from \S+ import |def |class )/m.test(read.bytes.toString("latin1", 0, 2000));
}

function otherAbi(inquiry: Inquiry, { file, name }: Lookalike): Hint {
  const { extensionSuffixes } = inquiry.world.interpreter;
  const distribution = distributionAt(inquiry, file)?.name ?? knownDistribution(name) ?? topName(name);
  const reinstall = `reinstall it for this interpreter: ${pipCommand(inquiry, ["install", "--force-reinstall", distribution])}`;
  return {
    message: `\`${name}\` was built for another Python or platform`,
    notes: [
      `the file is ${inquiry.show(file)}; Python ${pythonVersion(inquiry)} here loads only ${extensionSuffixes.join(", ")}`,
    ],
    help: inquiry.isOwn({ file })
      ? `build the extension again with this interpreter: ${pipCommand(inquiry, ["install", "-e", "."])}`
      : reinstall,
  };
}

function brokenLink(inquiry: Inquiry, { file }: Lookalike): Hint {
  return {
    message: `${inquiry.show(file)} is a broken link, or not a regular file`,
    help: `put the module's source at ${inquiry.show(file)}`,
  };
}

function notCompiled(inquiry: Inquiry, { file, name }: Lookalike): Hint {
  return {
    message: `\`${name}\` has not been compiled: there is only its Cython source, ${inquiry.show(file)}`,
    help: `build the project: ${pipCommand(inquiry, ["install", "-e", "."])}`,
  };
}

function stubOnly(inquiry: Inquiry, { file, name }: Lookalike): Hint {
  return {
    message: `\`${name}\` is only a stub, ${inquiry.show(file)}, which type checkers read and Python does not`,
    help: `write or build the module itself, such as ${inquiry.show(file.slice(0, -1))}; if you need only its types, import it under \`if TYPE_CHECKING:\``,
  };
}

function notebook(inquiry: Inquiry, { file, name }: Lookalike): Hint {
  return {
    message: `\`${name}\` is a notebook, ${inquiry.show(file)}, which Python cannot import`,
    help: `move the code that you need into ${inquiry.show(file.replace(/ipynb$/, "py"))}`,
  };
}

function misnamed(inquiry: Inquiry, { file, name }: Lookalike): Hint {
  const { paths, world } = inquiry;
  const to = paths.join(paths.dirname(file), lastName(name) + (world.fs.kind(file) === "folder" ? "" : ".py"));
  return {
    message: `${inquiry.show(file)} cannot be imported as \`${name}\`: it has to be called ${paths.basename(to)}`,
    help: `rename ${inquiry.show(file)} to ${inquiry.show(to)}`,
    remedies: [{ kind: "rename-file", from: file, to }],
  };
}

function onlyCached(inquiry: Inquiry, name: string, searchPath: readonly string[]): Hint | undefined {
  const { world, paths } = inquiry;
  for (const folder of searchPath) {
    const cache = paths.join(folder, "__pycache__");
    const cached = [...(world.fs.list(cache)?.keys() ?? [])]
      .sort()
      .find((entry) => entry.startsWith(`${lastName(name)}.`));
    if (!cached || world.ownerOf(cache) !== "project") continue;
    const source = inquiry.show(paths.join(folder, `${lastName(name)}.py`));
    return {
      message: `${source} is gone`,
      notes: [
        `${inquiry.show(paths.join(cache, cached))} shows that it was there once; Python ignores a cache that has no source`,
      ],
      help: `bring ${source} back, or update the import to its new name`,
    };
  }
  return undefined;
}

/** A folder without Python files still imports, as an empty namespace package. */
export function emptyFolder(inquiry: Inquiry, { name, searchPath }: ModuleRecord): Hint {
  const folder = searchPath?.[0] ?? name;
  const distribution = knownDistribution(name);
  const install = `install the library: ${installCommand(inquiry, distribution ?? topName(name))}`;
  const leftover = `delete the leftover folder ${inquiry.show(folder)}, and if the program needs it, ${install}`;
  const own = distribution ? install : `put the package's code into ${inquiry.show(folder)}, starting with __init__.py`;
  return {
    message: `\`${name}\` is just the folder ${inquiry.show(folder)}, which holds no Python code`,
    notes: ["Python imports any folder as an empty namespace package, so the import itself succeeds"],
    help: inquiry.isOwn({ file: folder }) ? own : leftover,
    remedies: distribution ? [{ kind: "install", distribution }] : [],
  };
}
