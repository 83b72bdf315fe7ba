/** Writes a random project in the case format, so that a counterexample can be pasted into cases/. */
import { posix } from "node:path";
import type { Block, Module, Project, Statement, Target } from "./arbitrary.js";

const DEFINITIONS = ["x = 1", "def y(): ...", "class _z: ..."];

interface Place {
  readonly modules: readonly Module[];
  readonly path: string;
  /** A star import compiles nowhere else. */
  readonly isTopLevel: boolean;
}

export function moduleName(path: string): string {
  return path.replace(/^(site-packages|lib)\/|(\/__init__)?\.py$/g, "").replaceAll("/", ".");
}

function absoluteName({ index, spelling }: Target, { modules }: Place): string {
  const name = moduleName(modules[index % modules.length]!.path);
  if (spelling === "absent") return `${name}.absent`;
  return spelling === "bare" ? name.split(".").at(-1)! : name;
}

/** Relative only from inside a folder: at the top it could never work, and most projects would die of it. */
function writtenName(target: Target, place: Place): string {
  const name = absoluteName(target, place);
  const here = posix.dirname(place.path.replace(/^(site-packages|lib)\//, ""));
  if (target.spelling !== "relative" || here === ".") return name;
  const steps = posix.relative(here, name.replaceAll(".", "/")).split("/");
  const down = steps.filter((step) => step !== "..");
  return ".".repeat(1 + steps.length - down.length) + down.join(".");
}

function fromParent(written: string): string {
  const [, dots = "", parent = "", child] = /^(\.*)(?:(.*)\.)?(\w*)$/.exec(written)!;
  if (!child) return `from ${dots} import x`;
  return dots || parent ? `from ${dots}${parent} import ${child}` : `import ${child}`;
}

function indented(block: Block, place: Place): string[] {
  const lines = block.flatMap((statement) => render(statement, place));
  return (lines.length > 0 ? lines : ["pass"]).map((line) => `    ${line}`);
}

function render(statement: Statement, place: Place): string[] {
  const nested = { ...place, isTopLevel: false };
  switch (statement.kind) {
    case "import":
      return [`import ${absoluteName(statement.target, place)}`];
    case "import-as":
      return [`import ${absoluteName(statement.target, place)} as a`];
    case "from-parent":
      return [fromParent(writtenName(statement.target, place))];
    case "star":
      return [`from ${writtenName(statement.target, place)} import ${place.isTopLevel ? "*" : "y"}`];
    case "import-module":
      return ["import importlib", `importlib.import_module("${writtenName(statement.target, place)}", __package__)`];
    case "from":
      return [`from ${writtenName(statement.target, place)} import ${statement.name}`];
    case "attribute": {
      const name = absoluteName(statement.target, place);
      return [`import ${name}`, `${name}.${statement.name}`];
    }
    case "reach": {
      const name = absoluteName(statement.target, place);
      return [`import ${name.split(".")[0]}`, `${name}.${statement.name}`];
    }
    case "lazy":
      return [
        "def __getattr__(name):",
        `    if name != "${statement.name}":`,
        "        raise AttributeError(name)",
        `    return __import__("${absoluteName(statement.target, place).split(".")[0]}")`,
      ];
    case "forget":
      // Only the program forgets: a module that forgot itself and came round again would never end.
      return [`if __name__ == "__main__": sys.modules.pop("${absoluteName(statement.target, place)}", None)`];
    case "block":
      return [`sys.modules.setdefault("${absoluteName(statement.target, place)}", None)`];
    case "alias":
      return [`sys.modules.setdefault("${absoluteName(statement.target, place)}", sys.modules.get(__name__))`];
    case "use":
      return [statement.name];
    case "delete":
      return [`${statement.name} = None`, `del ${statement.name}`];
    case "all":
      return [`__all__ = ${JSON.stringify(statement.names)}`];
    case "path":
      return [`sys.path.${statement.edit}`];
    case "try":
      return [
        "try:",
        ...indented(statement.body, place),
        `except ${statement.handled}:`,
        ...indented(statement.handler, place),
      ];
    case "if":
      return [`if ${statement.condition}:`, ...indented(statement.body, place)];
    case "if-found":
      return [
        "import importlib.util",
        `if importlib.util.find_spec("${absoluteName(statement.target, place)}"):`,
        ...indented(statement.body, place),
      ];
    case "else":
    case "finally":
      return [
        "try:",
        ...indented(statement.body, place),
        ...(statement.kind === "else" ? ["except ImportError:", "    pass"] : []),
        `${statement.kind}:`,
        ...indented(statement.after, place),
      ];
    case "suppress":
      return ["import contextlib", "with contextlib.suppress(ImportError):", ...indented(statement.body, place)];
    case "twice":
      return ["for _ in range(2):", ...indented(statement.body, place)];
    case "called":
      return ["def f():", ...indented(statement.body, nested), "f()"];
    case "uncalled":
      return ["def g():", ...indented(statement.body, nested)];
    case "class":
      return ["class C:", ...indented(statement.body, nested)];
  }
}

function renderModule({ path, statements, definitionsAt }: Module, modules: readonly Module[]): string[] {
  const rendered = statements.map((statement) => render(statement, { modules, path, isTopLevel: true }));
  return [`-- ${path}`, "import sys", ...rendered.toSpliced(definitionsAt, 0, DEFINITIONS).flat()];
}

function launchWords({ launch, launched, modules }: Project): string {
  const { path } = modules[launched % modules.length]!;
  const ownPath = path.startsWith("site-packages/") ? "pkg/a.py" : path;
  return {
    main: "main.py",
    script: ownPath,
    module: `-m ${moduleName(path)}`,
    code: `-c "import ${moduleName(path)}"`,
    folder: ".",
  }[launch];
}

export function renderProject(project: Project): string {
  const { modules, launch, pythonPath } = project;
  const main = { path: launch === "folder" ? "__main__.py" : "main.py", statements: project.main, definitionsAt: 0 };
  return [
    "=== random-project",
    `run: ${launchWords(project)}`,
    `env: PYTHONPATH=${pythonPath}`,
    ...[main, ...modules].flatMap((module) => renderModule(module, modules)),
  ].join("\n");
}

export function renderModules(modules: readonly Module[]): string {
  return ["=== random-modules", ...modules.flatMap((module) => renderModule(module, modules))].join("\n");
}
