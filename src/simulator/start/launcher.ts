/** Starting the program: sys.path[0], and the module `__main__`. */
import { kindOfFile } from "../../finders/path-finder.js";
import { ancestorsOf } from "../../host/paths.js";
import { parseText } from "../../syntax/index.js";
import { runBody, runModuleFile, runSource } from "../imports/module-body.js";
import { createModule } from "../imports/modules.js";
import { importModule, raiseUnlessDoubted } from "../imports/protocol.js";
import { absoluteEntry } from "../imports/search-path.js";
import type { Machine } from "../machine.js";
import { quote } from "../messages.js";
import { joinText } from "../models/os.js";
import { failureAt, importFailure } from "../raised.js";
import type { PathEntry } from "../run.js";
import { judgeSource } from "../sources.js";
import type { ModuleValue } from "../values/module.js";
import { is, listOf, STDLIB_OBJECT } from "../values/values.js";
import { runPlan } from "./plan.js";
import { findLaunchModule, findRunnable, prepareToRun, type Refusal, type Runnable } from "./runpy.js";
import { judgeScriptText } from "./script-text.js";
import { addToSysPath, describeSysPath } from "./sys-path.js";
import { hasSafePath, withImpliedFlags } from "./variables.js";

/** How far the launch got. It is filled in on the way, since the way may end in an exception. */
export interface Progress {
  sysPath: PathEntry[] | null;
  main: ModuleValue | null;
}

export function runLaunch(m: Machine, progress: Progress): void {
  const { target } = m.launch;
  m.sysModules.entries.set("__main__", createModule("__main__", "synthetic", "library"));
  if (target.kind === "script") return runScript(m, target.path, progress);
  addLaunchFolder(m, target.kind === "code" || m.isPython2 ? "" : m.cwd, "working-folder");
  progress.sysPath = describeSysPath(m);
  if (target.kind === "module") {
    importForLauncher(m, "runpy");
    return runFound(m, findLaunchModule(m, target.name), progress);
  }
  const main = createModule("__main__", "synthetic", target.kind === "code" ? "project" : "library");
  if (target.kind === "plan")
    return runMain(m, main, "pytest", progress, () => runBody(m, main, () => runPlan(m, target.steps, progress)));
  if (m.isAtLeast(13)) importForLauncher(m, "linecache");
  const parsed = parseText(target.code, m.interpreter.version);
  const verdict = judgeSource(m.interpreter, parsed, "<string>", () => Buffer.from(target.code));
  runMain(m, main, "-c", progress, () => runSource(m, main, "<string>", parsed, verdict));
}

function addLaunchFolder(
  m: Machine,
  written: string,
  kind: "script-folder" | "script-itself" | "working-folder",
): void {
  const isSafe = hasSafePath(withImpliedFlags(m.world, m.launch), m.interpreter.version);
  m.launchFolder = isSafe ? null : written || m.cwd;
  if (!isSafe || kind === "script-itself") addToSysPath(m, written, "front", { kind });
}

function importForLauncher(m: Machine, name: string): void {
  importModule(m, name, { site: null, requested: name });
}

function runScript(m: Machine, typed: string, progress: Progress): void {
  const { fs } = m.world;
  const spelling = !m.isAtLeast(9) ? typed : typed === "." && m.isAtLeast(11) ? m.cwd : joinText(m, m.cwd, typed);
  const path = absoluteEntry(m, typed);
  if (fs.list(path) !== undefined) return runFolder(m, spelling, progress);
  addLaunchFolder(m, m.paths.dirname(fs.realPath(path)), "script-folder");
  progress.sysPath = describeSysPath(m);
  const source = m.world.sources.read(path);
  if (!source.ok && (source.problem === "missing" || source.problem === "denied")) {
    const reason = source.problem === "missing" ? whyMissing(m, path) : "[Errno 13] Permission denied";
    return refuse(m, {
      problem: "no-script",
      message: `can't open file ${quote(spelling)}: ${reason}`,
      lookup: null,
      doubt: null,
    });
  }
  const isBytecode = kindOfFile(path) === "bytecode";
  const main = createModule(
    "__main__",
    isBytecode ? "bytecode" : "source",
    m.world.ownerOf(path) === "stdlib" ? "stdlib" : "project",
  );
  main.file = path;
  main.namespace.entries.set("__file__", spelling).set("__cached__", null).set("__loader__", STDLIB_OBJECT);
  runMain(m, main, typed, progress, () => runScriptCode(m, main, path, spelling));
}

function runScriptCode(m: Machine, main: ModuleValue, file: string, spelling: string): void {
  const { fs, sources } = m.world;
  const parsed = main.kind === "source" ? sources.parse(file) : undefined;
  const problem = parsed?.problems.find(({ kind }) => kind === "encoding");
  const read = problem && fs.read(file);
  if (!parsed || !problem || !read?.ok) return runCode(m, main, file);
  const script = { path: spelling, bytes: read.bytes, problem };
  runSource(
    m,
    main,
    file,
    parsed,
    judgeScriptText(m.interpreter.version, script, sources.judge(file, parsed, "thorough")),
  );
}

function whyMissing({ world: { fs }, interpreter }: Machine, path: string): string {
  const isBelowFile = ancestorsOf(fs.paths, path).some((ancestor) => fs.kind(ancestor) === "file");
  return isBelowFile && interpreter.platform !== "win32"
    ? "[Errno 20] Not a directory"
    : "[Errno 2] No such file or directory";
}

function runFolder(m: Machine, spelling: string, progress: Progress): void {
  addLaunchFolder(m, spelling, "script-itself");
  progress.sysPath = describeSysPath(m);
  importForLauncher(m, "runpy");
  const found = findRunnable(m, "__main__", null);
  const isRefused = found !== undefined && "problem" in found;
  runFound(
    m,
    isRefused ? { ...found, problem: "no-main", message: `can't find '__main__' module in ${quote(spelling)}` } : found,
    progress,
  );
}

function runFound(m: Machine, found: Runnable | Refusal | undefined, progress: Progress): void {
  if (found === undefined) {
    m.cutShort ??= { kind: "import-hook", what: "a main module that no standard finder supplies", site: null };
    return;
  }
  if ("problem" in found) return refuse(m, found);
  const main = prepareToRun(m, "__main__", found);
  const by = found.spec.kind === "frozen" ? "frozen" : "path";
  m.events.push({ kind: "lookup", lookup: { ...found.question, answer: { by, module: main } } });
  runMain(m, main, found.spelling, progress, () => runCode(m, main, found.file));
}

function refuse(m: Machine, { problem, message, lookup, doubt }: Refusal): void {
  raiseUnlessDoubted(
    m,
    importFailure(m, failureAt(m, "", message, { kind: "launcher", problem, lookup }, null)),
    doubt,
  );
}

function runCode(m: Machine, main: ModuleValue, file: string): void {
  if (main.kind !== "bytecode") runModuleFile(m, main, file);
  else m.cutShort ??= { kind: "limit", what: "a program that is only bytecode", site: null };
}

function runMain(m: Machine, main: ModuleValue, programName: string, progress: Progress, execute: () => void): void {
  m.sys.namespace.entries.set("argv", listOf([programName, ...m.launch.args]));
  // CPython runs the program in the module that was there from the start, which -m lets the parent packages see.
  const early = m.sysModules.entries.get("__main__");
  if (is(early, "module")) early.namespace.isOpen = true;
  m.sysModules.entries.set("__main__", main);
  m.loaded.push(main);
  progress.main = main;
  main.state = "loading";
  try {
    execute();
  } finally {
    main.state = "loaded";
  }
}
