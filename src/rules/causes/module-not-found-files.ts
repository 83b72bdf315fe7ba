/** Files that look like the missing module, and that Python cannot import. */
import { joinName, lastName, parentName, topName } from "../../finders/dotted-names.js";
import { readText } from "../../host/text.js";
import { pythonCommand } from "../evidence/commands.js";
import { distributionAt } from "../evidence/distributions.js";
import { installCommand, installProjectCommand, pipCommand } from "../evidence/installing.js";
import { pythonVersion } from "../evidence/libraries.js";
import { holdsPython } from "../evidence/providers.js";
import type { Hint } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import { knownDistribution } from "../knowledge/well-known.js";
import type { Miss } from "./module-not-found.js";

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
  [/^-stubs$/, stubPackage],
  [/^\.ipynb$/, notebook],
  [/^(\.py[._-](example|sample|template|dist|default)|[._-](example|sample|template|dist|default)\.py)$/, template],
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
  if (renamable) return misnamed(inquiry, { file: renamable.file, name });
  return (
    withoutInit(inquiry, name, searchPath) ??
    onlyCached(inquiry, name, searchPath) ??
    notGenerated(inquiry, name, searchPath)
  );
}

/** Only Python 2 passes such a folder by. */
function withoutInit(inquiry: Inquiry, name: string, searchPath: readonly string[]): Hint | undefined {
  const { world, paths } = inquiry;
  const folders =
    world.interpreter.version[0] === 2 ? searchPath.map((entry) => paths.join(entry, lastName(name))) : [];
  const folder = folders.find((each) => holdsPython(inquiry, { searchPath: [each] }));
  if (folder === undefined) return undefined;
  const file = paths.join(folder, "__init__.py");
  return {
    message: `${inquiry.show(folder)} has no __init__.py, so to Python 2 it is no package`,
    help: `create an empty file ${inquiry.show(file)}`,
    remedies: [{ kind: "create-file", file }],
  };
}

function notGenerated(inquiry: Inquiry, name: string, searchPath: readonly string[]): Hint | undefined {
  const { world, paths } = inquiry;
  const schema = /^(.+)_pb2(_grpc)?$/.exec(lastName(name))?.[1];
  const folder = searchPath.find((each) => schema && world.fs.list(each)?.has(`${schema}.proto`));
  if (folder !== undefined) {
    const [place, file] = [inquiry.show(folder), inquiry.show(paths.join(folder, `${schema}.proto`))];
    const words = [
      "-m",
      "grpc_tools.protoc",
      `-I${place}`,
      `--python_out=${place}`,
      `--grpc_python_out=${place}`,
      file,
    ];
    return {
      message: `\`${name}\` has not been generated from ${file}`,
      help: `generate it, with grpcio-tools installed: ${pythonCommand(inquiry, words)}`,
    };
  }
  const pyproject = readText(world.fs, paths.join(world.projectRoot, "pyproject.toml"));
  const isNamed = name.includes(".") && pyproject?.includes(`${name.replaceAll(".", "/")}.py"`);
  const isBuilt = isNamed && searchPath.some((each) => inquiry.isOwn({ file: each }));
  if (!isBuilt) return undefined;
  return {
    message: `\`${name}\` is written when the project is built, and this checkout has not been`,
    help: `build it: ${installProjectCommand(inquiry, world.projectRoot)}`,
  };
}

/** `import config.dev` for config.dev.py. */
export function dotsInFileName(inquiry: Inquiry, { name, requested, searchPath }: Miss): Hint | undefined {
  const stem = requested.slice(name.length - lastName(name).length);
  const folder = stem.includes(".")
    ? searchPath.find((each) => inquiry.world.fs.list(each)?.has(`${stem}.py`))
    : undefined;
  if (folder === undefined) return undefined;
  const show = (base: string): string => inquiry.show(inquiry.paths.join(folder, `${base}.py`));
  const plain = stem.replaceAll(".", "_");
  return {
    message: `${show(stem)} cannot be imported: in a module's name, a dot stands for a folder`,
    help: `rename ${show(stem)} to ${show(plain)}, and import it as \`${joinName(parentName(name), plain)}\``,
  };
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

function stubPackage(inquiry: Inquiry, { file, name }: Lookalike): Hint {
  const distribution = knownDistribution(name);
  return {
    message: `only the type stubs of \`${name}\` are installed, ${inquiry.show(file)}, which Python does not read`,
    help: `install the library itself: ${installCommand(inquiry, distribution ?? name)}`,
    remedies: distribution ? [{ kind: "install", distribution }] : [],
  };
}

function template(inquiry: Inquiry, { file, name }: Lookalike): Hint {
  const to = inquiry.show(inquiry.paths.join(inquiry.paths.dirname(file), `${lastName(name)}.py`));
  return {
    message: `there is no ${to} yet, only its template`,
    help: `copy ${inquiry.show(file)} to ${to}, and fill it in`,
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
    ...(file.toLowerCase() === to.toLowerCase() && { rule: "wrong-case" }),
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
