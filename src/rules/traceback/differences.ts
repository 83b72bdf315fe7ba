/** What the traceback shows to be otherwise than here. */
import { topName } from "../../finders/dotted-names.js";
import { isAtLeast } from "../../host/interpreter.js";
import { launchCommand, sameLaunch } from "../evidence/commands.js";
import { describeLibrary, pythonVersion } from "../evidence/libraries.js";
import { locationOf, providerOf } from "../evidence/providers.js";
import type { Inquiry } from "../inquiry.js";
import { listed } from "../wording.js";
import { gistOf, isPython2Wording, moduleIn } from "./gist.js";
import { installedAt, withSlashes } from "./locate.js";
import type { Attempt } from "./reproduce.js";

export interface Difference {
  readonly kind: "version" | "environment" | "platform" | "source" | "module" | "variable" | "compiled";
  readonly message: string;
  readonly help?: string;
}

const LOADER_COMPLAINT =
  /shared (object|librar)|DLL load failed|undefined symbol|dlopen\(|GLIBC|invalid ELF|Error relocating/;
const OTHER_PYTHON = "name the Python that failed with --python, or run pyimport where it failed";

/** Likeliest cause first. `inquiry` is about the attempt's run. */
export function findDifferences(inquiry: Inquiry, attempt: Attempt): Difference[] {
  const ofInterpreter = [otherVersion(inquiry, attempt), otherEnvironment(inquiry, attempt)];
  // Where the replay fails alike, the cause is known; but its cure may be for another Python than the one that failed.
  const all = attempt.sighting
    ? [...ofInterpreter, ...absentFiles(attempt)]
    : [
        compiledCode(attempt),
        changedSource(inquiry, attempt),
        ...ofInterpreter,
        presentHere(inquiry, attempt),
        ...absentFiles(attempt),
        otherPlatform(inquiry, attempt),
        searchPathVariable(inquiry),
      ];
  return all.filter((difference) => difference !== undefined);
}

function otherVersion(inquiry: Inquiry, { exception, culprit, frames }: Attempt): Difference | undefined {
  const { version } = inquiry.world.interpreter;
  const folders = [...frames.map(({ file }) => installedAt(file)?.folder), exception.hints.executable];
  const [, major, minor] =
    /^(\d)\.(\d+)/.exec(exception.hints.version ?? "") ??
    folders.map((path) => /.*python[@/\\]?([23])\.?(\d{1,2})(?!\d)/i.exec(path ?? "")).find(Boolean) ??
    [];
  const differs = (theirs: string, evidence: string): Difference => {
    const message = `the traceback is from Python ${theirs}, as its ${evidence}; this is Python ${pythonVersion(inquiry)}`;
    return { kind: "version", message, help: OTHER_PYTHON };
  };
  if (major) {
    const evidence = exception.hints.version ? "header says" : "paths show";
    return `${major}.${minor}` === pythonVersion(inquiry) ? undefined : differs(`${major}.${minor}`, evidence);
  }
  if (isPython2Wording(culprit) && version[0] !== 2) return differs("2", "wording shows");
  if (culprit.type === "ModuleNotFoundError" && version[0] === 2) return differs("3", "wording shows");
  const isModern = frames.some(({ file }) => file === "<frozen runpy>");
  return isModern && !isAtLeast(version, 3, 11) ? differs("3.11 or later", "frames show") : undefined;
}

function otherEnvironment(inquiry: Inquiry, { exception, frames }: Attempt): Difference | undefined {
  const { fs, interpreter } = inquiry.world;
  const { siteFolders, stdlibPath, executable } = interpreter;
  const real = (path: string): string => fs.realPath(fs.paths.resolve(inquiry.options.cwd, withSlashes(path)));
  const ours = new Set([...siteFolders.map(({ path }) => path), ...stdlibPath].map(real));
  const foreign = frames.flatMap(({ file }) => installedAt(file) ?? []).filter(({ folder }) => !ours.has(real(folder)));
  const shown = foreign.find(({ kind }) => kind === "library") ?? foreign[0];
  const here = `this Python is ${inquiry.show(executable)}`;
  if (shown) {
    const what = shown.kind === "library" ? "packages are" : "standard library is";
    const message = `the traceback is from another interpreter, whose ${what} in ${shown.folder}; ${here}`;
    const prefix = real(shown.folder.replace(/[\\/]lib(64)?([\\/]python[\d.t]+)?([\\/]site-packages)?$/i, ""));
    const isAtHand = ["bin/python", "python.exe", "Scripts/python.exe"].some((name) =>
      fs.kind(fs.paths.join(prefix, name)),
    );
    const help = isAtHand ? `to see what that one does, add --python ${inquiry.show(prefix)}` : OTHER_PYTHON;
    return { kind: "environment", message, help };
  }
  const named = exception.hints.executable;
  if (!named || !/[\\/]/.test(named) || real(fs.paths.dirname(named)) === real(fs.paths.dirname(executable)))
    return undefined;
  return { kind: "environment", message: `the message is from ${named}; ${here}`, help: OTHER_PYTHON };
}

function otherPlatform({ world }: Inquiry, { frames }: Attempt): Difference | undefined {
  const isFromWindows = frames.some(({ file }) => /^[A-Za-z]:[\\/]/.test(file));
  const isFromElsewhere = frames.some(({ file }) => file.startsWith("/"));
  const { platform, system } = world.interpreter;
  if (!(platform === "win32" ? isFromElsewhere : isFromWindows)) return undefined;
  return {
    kind: "platform",
    message: `the traceback is ${isFromWindows ? "" : "not "}from Windows, and this is ${system}`,
  };
}

function compiledCode({ culprit }: Attempt): Difference | undefined {
  if (!LOADER_COMPLAINT.test(culprit.message)) return undefined;
  const message = "the module was found, but the system could not load its compiled code, and no replay loads any";
  const help =
    "where it failed, install the system library that the message names, or reinstall the package for that machine";
  return { kind: "compiled", message, help };
}

function changedSource(inquiry: Inquiry, { frames }: Attempt): Difference | undefined {
  for (const { local, line, source } of frames.toReversed()) {
    const text = local === undefined ? undefined : inquiry.world.sources.parse(local)?.source;
    if (!local || !text || source === undefined) continue;
    const now = line <= text.position(text.raw.length).line ? text.lineText(line).trim() : "";
    if (now.replace(/\s+/g, " ") === source.replace(/\s+/g, " ")) continue;
    return {
      kind: "source",
      message: `${inquiry.show(local)}:${line} is \`${source}\` in the traceback, and ${now ? `\`${now}\`` : "empty"} here`,
      help: "the code has changed since, or another version of it failed: run it again, or check out that version",
    };
  }
  return undefined;
}

export function absentFiles({ frames }: Attempt): Difference[] {
  const absent = new Set(frames.filter(({ origin, local }) => origin === "own" && !local).map(({ file }) => file));
  if (absent.size === 0) return [];
  const message = `this project has no file that answers to ${listed([...absent], 3)}`;
  return [{ kind: "source", message, help: "run pyimport in the project that the traceback is about" }];
}

/** What the traceback misses, and the replay has. */
function presentHere(inquiry: Inquiry, { culprit }: Attempt): Difference | undefined {
  const { kind, subject } = gistOf(culprit);
  const name = kind === "module" ? subject : kind === "name" || kind === "attribute" ? moduleIn(culprit) : undefined;
  const module = name === undefined ? undefined : inquiry.run.modules.get(name);
  if (!module || module.kind === "assumed") return undefined;
  const location = locationOf(providerOf(module));
  const place = location ? inquiry.show(location) : "built in";
  const difference = (message: string, help: string): Difference => ({ kind: "module", message, help });
  const thisPython = `run it with this Python: ${launchCommand(inquiry, sameLaunch(inquiry), inquiry.world.interpreter.executable)}`;
  if (kind !== "module" && !module.names().includes(subject)) {
    const message = `here \`${name}\` is ${place}, and pyimport cannot tell whether it has \`${subject}\`: only running it would show all its names`;
    return difference(
      message,
      `check the spelling of \`${subject}\`, and which version of \`${name}\` the code was written for`,
    );
  }
  if (kind !== "module") {
    const theirs = /\((\/.+|\w:\\.+)\)/.exec(culprit.message.replace(/\((most likely|consider)[^)]*\)/, ""))?.[1];
    const which = module.owner === "library" ? `${place}, from ${describeLibrary(inquiry, module)}` : place;
    const contrast = theirs && theirs !== location ? `; in the traceback it is ${theirs}` : "";
    const help = module.owner === "project" ? "see that both places have the same version of that file" : thisPython;
    return difference(`here \`${name}\` is ${which}, and has \`${subject}\`${contrast}`, help);
  }
  if (module.owner === "project") {
    const top = inquiry.run.modules.get(topName(subject))?.spec?.entry;
    const from = top ? `, and that it starts with ${inquiry.show(top)} on sys.path` : "";
    const help = `where it failed, see that the file is there (not left out by .gitignore or .dockerignore)${from}`;
    return difference(`here \`${subject}\` is found: it is ${place}`, help);
  }
  const origin = module.owner === "stdlib" ? "is in the standard library" : `is installed (${place})`;
  const message = `here \`${subject}\` ${origin}, so the program was most likely started with another Python, which lacks it`;
  return difference(message, thisPython);
}

function searchPathVariable({ run }: Inquiry): Difference | undefined {
  const { PYTHONPATH } = run.launch.env;
  if (!PYTHONPATH) return undefined;
  return { kind: "variable", message: `PYTHONPATH is ${PYTHONPATH} here, which it may not have been there` };
}
