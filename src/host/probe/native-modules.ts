import type { Cache } from "../cache.js";
import type { FileSystem } from "../file-system.js";
import { ask, loadAnswers, saveAnswers } from "./ask.js";
import { identityOf, stdlibStamp, type CoreFacts, type Probed } from "./core.js";

/** CPython's test fixtures, and the Mac OS 9 toolbox of Python 2, which talks to the desktop when it loads. */
const NEVER_LOADED = /^(_test|_?xx(?!subinterpreters|interpchannels)|_ctypes_test$|_[A-Z]|(MacOS|Nav|ColorPicker)$)/;

/** The extension modules of the standard library, such as those in lib-dynload or DLLs. */
export function listExtensionModules(fs: FileSystem, core: CoreFacts): string[] {
  const files = core.stdlibPath.flatMap((folder) => [...(fs.list(folder)?.keys() ?? [])]);
  const names = files.flatMap((file) => {
    const suffix = core.extensionSuffixes.find((candidate) => file.endsWith(candidate));
    return suffix ? [file.slice(0, -suffix.length)] : [];
  });
  return [...new Set(names)].filter((name) => /^\w+$/.test(name)).sort();
}

/** Has the interpreter load and describe these modules, all in one process if none of them crashes it. */
export function describeModules(probed: Probed, names: readonly string[], cache: Cache): ReadonlyMap<string, string> {
  const { core, program } = probed;
  const key = JSON.stringify([identityOf(program), core.program, stdlibStamp(core), names]);
  const cached = loadAnswers(cache.get(key));
  if (cached) return cached;

  const answers = new Map<string, string>();
  let pending = names.filter((name) => !NEVER_LOADED.test(name));
  let isComplete = true;
  while (pending.length > 0) {
    const reply = ask(program, "modules", pending);
    for (const [name, json] of reply.answers) answers.set(name, json);
    isComplete &&= reply.answers.size === pending.length;
    // Answers come in order, so the first module without one is the one that crashed.
    pending = reply.hasTimedOut ? [] : pending.slice(reply.answers.size + 1);
  }
  if (isComplete) cache.put(key, saveAnswers(answers));
  return answers;
}
