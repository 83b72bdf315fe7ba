/** The `site` module: site folders, their .pth files, and `sitecustomize`. */
import { isUtf8 } from "node:buffer";
import { parseText } from "../../syntax/index.js";
import { executeBlock } from "../evaluate/statements.js";
import { codeOf, Frame } from "../frame.js";
import { runBody } from "../imports/module-body.js";
import { createModule } from "../imports/modules.js";
import { findAndLoad } from "../imports/protocol.js";
import { absoluteEntry } from "../imports/search-path.js";
import type { Machine } from "../machine.js";
import { noteListEdit } from "../models/import-state.js";
import { fieldOf } from "../models/model.js";
import { asRaised } from "../raised.js";
import type { PathOrigin } from "../run.js";
import { is, peek, Table, UNKNOWN, type Value } from "../values/values.js";
import { addToSysPath, isOnSysPath } from "./sys-path.js";
import { hasFlag, pythonVariable } from "./variables.js";

/** By minor version, the first release that passes over hidden .pth files. */
const SKIPS_HIDDEN_SINCE: Readonly<Record<number, number>> = { 8: 19, 9: 19, 10: 14, 11: 8, 12: 2 };
const IMPORT_LINE = /^import[ \t]/;

interface Line {
  readonly file: string;
  readonly number: number;
  readonly text: string;
}

export function runSite(m: Machine): void {
  const hasUserSite = !hasFlag(m.launch, "s", "I") && pythonVariable(m.launch, "PYTHONNOUSERSITE") === undefined;
  const folders = m.interpreter.siteFolders.filter(({ kind }) => hasUserSite || kind !== "user");
  const postponed = folders.flatMap(({ path, kind }) => readSiteFolder(m, path, { kind: "site", site: kind }));
  for (const line of postponed) runLine(m, line);
  customize(m, "sitecustomize");
  // It is looked for even where the user's own folder does not exist.
  const isSealed = m.interpreter.prefix !== m.interpreter.basePrefix && folders.every(({ kind }) => kind === "venv");
  if (hasUserSite && !isSealed) customize(m, "usercustomize");
}

/** `site.addsitedir`. Undefined is a folder that we do not know. */
export function addSiteFolder(m: Machine, folder: string | undefined): Value | undefined {
  const list = fieldOf(m.sys, "path");
  if (!is(list, "list")) return undefined;
  const before = list.items.length;
  if (folder === undefined) m.heap.edit(list).push(UNKNOWN);
  else
    for (const line of readSiteFolder(m, absoluteEntry(m, folder), { kind: "code", site: m.here() })) runLine(m, line);
  for (const item of list.items.slice(before)) noteListEdit(m, list, [item]);
  return null;
}

/** Gives the lines that run only once all folders are read, which since 3.15 is all of them. */
function readSiteFolder(m: Machine, folder: string, origin: PathOrigin): Line[] {
  if (!isOnSysPath(m, folder)) addToSysPath(m, folder, "back", origin);
  const skipsHidden =
    m.isAtLeast(13) || m.isAtLeast(m.interpreter.version[1], SKIPS_HIDDEN_SINCE[m.interpreter.version[1]] ?? Infinity);
  const names = [...(m.world.fs.list(folder)?.keys() ?? [])]
    .filter((name) => !(skipsHidden && name.startsWith(".")))
    .sort();
  const postponed: Line[] = [];
  const files = names.filter((candidate) => candidate.endsWith(".pth"));
  // `site` reads a virtual environment twice, so a file that failed gets a second chance.
  const retried = new Set(origin.kind === "site" && origin.site === "venv" ? [] : files);
  for (const name of files) {
    const isSuperseded = names.includes(name.replace(/pth$/, "start"));
    for (const line of readLines(m, m.paths.join(folder, name))) {
      if (!IMPORT_LINE.test(line.text)) addPathLine(m, line);
      else if (m.isAtLeast(15)) postponed.push(...(isSuperseded ? [] : [line]));
      else if (!runLine(m, line)) {
        if (!retried.has(name)) files.push(name);
        retried.add(name);
        break;
      }
    }
  }
  const startFiles = m.isAtLeast(15) ? names.filter((name) => name.endsWith(".start")) : [];
  return [
    ...postponed,
    ...startFiles.flatMap((name) => readLines(m, m.paths.join(folder, name)).flatMap(entryPointCall)),
  ];
}

function readLines(m: Machine, file: string): Line[] {
  const result = m.world.fs.read(file);
  if (!result.ok) return [];
  if (file.endsWith(".pth") && !m.isPython2 && m.interpreter.platform !== "win32" && !isUtf8(result.bytes)) {
    const what = `whether Python starts: ${file} is not UTF-8, which is fatal in a UTF-8 locale`;
    m.cutShort ??= { kind: "condition", what, site: null };
  }
  const allowsMark = m.isAtLeast(12, 4);
  const helper = allowsMark ? "encodings.utf_8_sig" : m.isPython2 || m.isAtLeast(10) ? null : "_bootlocale";
  if (helper !== null) findAndLoad(m, helper, { site: null, requested: helper });
  const whole = result.bytes.toString();
  const lines = (allowsMark ? whole.replace(/^\uFEFF/, "") : whole).split(/\r\n?|\n/);
  return lines
    .map((text, index) => ({ file, number: index + 1, text: m.isAtLeast(15) ? text.trim() : text.trimEnd() }))
    .filter(({ text }) => text !== "" && !text.startsWith("#"));
}

function addPathLine(m: Machine, { file, text }: Line): void {
  const path = m.paths.resolve(m.paths.dirname(file), text);
  if (m.world.fs.kind(path) === undefined) m.events.push({ kind: "dead-pth-entry", file, path });
  else if (!isOnSysPath(m, path)) addToSysPath(m, path, "back", { kind: "pth", file });
}

/** A line of a .start file, `package.module:callable`, as the code that it stands for. */
function entryPointCall(line: Line): Line[] {
  const [, module, callable] = /^([\w.]+):([\w.]+)$/.exec(line.text) ?? [];
  return module === undefined ? [] : [{ ...line, text: `import ${module} as module; module.${callable}()` }];
}

/** Gives whether it ran to its end. */
function runLine(m: Machine, { file, number, text }: Line): boolean {
  const parsed = parseText("\n".repeat(number - 1) + text, m.interpreter.version);
  if (parsed.problems.length > 0) return false;
  const module = createModule("site", "synthetic", "library");
  const { namespace } = module;
  // The line sees the globals of `site` and the variables of the function that runs it. Namespace packages rely on that.
  const site = peek(m.sysModules.entries.get("site"));
  for (const [name, slot] of is(site, "module") ? site.namespace.entries : []) namespace.entries.set(name, slot);
  for (const name of ["sys", "os"]) namespace.entries.set(name, peek(m.sysModules.entries.get(name)) ?? UNKNOWN);
  const variables = new Table();
  for (const table of [variables, namespace]) table.entries.set("sitedir", m.paths.dirname(file)).set("fullname", file);
  const code = codeOf(file, parsed);
  const caller = new Frame("launcher", m.builtins, code, variables, variables, null);
  const frame = new Frame("module", module, code, namespace, namespace, null);
  return complainOfFailure(m, file, () =>
    runBody(m, module, () => m.within(caller, () => m.within(frame, () => executeBlock(m, parsed.body)))),
  );
}

function customize(m: Machine, name: string): void {
  const [first, events] = [m.loaded.length, m.events.length];
  complainOfFailure(m, null, () => findAndLoad(m, name, { site: null, requested: name }));
  if (m.loaded.length === first) m.events.length = events;
}

/** Python prints what such code raises, and starts all the same. A null `file` blames the first module that it loads. */
function complainOfFailure(m: Machine, file: string | null, action: () => unknown): boolean {
  const [first, pending] = [m.loaded.length, m.pending.length];
  try {
    action();
    return true;
  } catch (thrown) {
    const { standing, failure } = asRaised(thrown);
    if (standing === "import")
      m.events.push({ kind: "startup-complaint", failure, file: file ?? m.loaded[first]?.file ?? "" });
    return false;
  } finally {
    m.pending.length = pending;
  }
}
