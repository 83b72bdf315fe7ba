/** `unittest.main`, which imports the test modules that it is asked for and then exits. */
import { escape } from "../evaluate/escape.js";
import { raiseBuiltin } from "../evaluate/raising.js";
import { searchPathOf } from "../imports/package-path.js";
import { importModule } from "../imports/protocol.js";
import type { Machine } from "../machine.js";
import type { Model } from "../values/values.js";
import { requestHere } from "./importlib.js";
import { argument, type ModuleModel } from "./model.js";

const PLAIN_OPTION = /^-(?:[vqfcb]|-verbose|-quiet|-failfast|-catch|-buffer|-locals)$/;

const main: Model = (m, args, keywords) => {
  for (const value of [...args, ...keywords.values()]) escape(m, value);
  if (argument(args, keywords, 0, "module") === null) importTests(m);
  if ((keywords.get("exit") ?? true) !== true) return undefined;
  throw raiseBuiltin(m, "SystemExit", []);
};

function importTests(m: Machine): void {
  const words = m.launch.args.filter((word) => !PLAIN_OPTION.test(word));
  if (words.length === 0 || words.join() === "discover") return discover(m, m.cwd, "");
  if (words[0] === "discover" || words.some((word) => word.startsWith("-"))) {
    m.cutShort ??= { kind: "limit", what: "the tests that unittest finds with these options", site: null };
  } else
    for (const word of words)
      importNamed(m, word.endsWith(".py") ? m.paths.normalize(word).slice(0, -3).replaceAll(m.paths.sep, ".") : word);
}

/** The name may go on past the module, to a class or a method. */
function importNamed(m: Machine, name: string): void {
  const [first = "", ...rest] = name.split(".");
  let moduleName = first;
  for (const part of [...rest, ""]) {
    const module = importModule(m, moduleName, requestHere(m, moduleName));
    if (m.finder.findSpec(part, searchPathOf(m, module)?.folders ?? []) === null) return;
    moduleName += `.${part}`;
  }
}

function discover(m: Machine, folder: string, prefix: string): void {
  for (const tail of m.finder.listModules([folder])) {
    const spec = m.finder.findSpec(tail, [folder]);
    const [inner] = spec?.searchPath ?? [];
    if (spec?.kind !== "source" || (inner === undefined && !tail.startsWith("test")) || m.cutShort !== null) continue;
    importModule(m, prefix + tail, requestHere(m, prefix + tail));
    if (inner !== undefined && m.world.fs.realPath(inner) === inner) discover(m, inner, `${prefix}${tail}.`);
  }
}

export const UNITTEST_MAIN: ModuleModel = { functions: { main } };
