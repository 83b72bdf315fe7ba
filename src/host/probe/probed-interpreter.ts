import type { Cache } from "../cache.js";
import type { FileSystem } from "../file-system.js";
import type { CompileResult, Interpreter, ModuleFacts, SiteFolder } from "../interpreter.js";
import { MAX_COMPILED_BYTES } from "../limits.js";
import { isWithin } from "../paths.js";
import { remember } from "../remember.js";
import { ask, loadAnswers, saveAnswers } from "./ask.js";
import { identityOf, parseAnswer, stdlibStamp, type CoreFacts, type Probed } from "./core.js";
import { describeModules, listExtensionModules } from "./native-modules.js";

/** An Interpreter from the core probe's answer. It asks the rest of its questions when they first come up. */
export function interpreterFrom(probed: Probed, label: string, fs: FileSystem, cache: Cache): Interpreter {
  const { core } = probed;
  return {
    ...core,
    label,
    siteFolders: existingSiteFolders(core, fs),
    builtinModules: new Set(core.builtinModules),
    frozenModules: new Map(Object.entries(core.frozenModules)),
    exceptionAncestors: withoutPrototype(core.exceptionAncestors),
    describe: describer(probed, fs, cache),
    compile: compiler(probed),
    knowsCharacter: characterFinder(probed, cache),
  };
}

function existingSiteFolders(core: CoreFacts, fs: FileSystem): SiteFolder[] {
  const kindOf = (path: string): SiteFolder["kind"] => {
    if (path === core.userSite) return "user";
    return core.prefix !== core.basePrefix && isWithin(fs.paths, core.prefix, path) ? "venv" : "system";
  };
  const existing = [...new Set(core.siteCandidates)].filter((path) => fs.kind(path) === "folder");
  return existing.map((path) => ({ path, kind: kindOf(path) }));
}

function describer(probed: Probed, fs: FileSystem, cache: Cache): Interpreter["describe"] {
  const { core } = probed;
  const described = new Map<string, ModuleFacts | undefined>();
  const batches = new Map<readonly string[], ReadonlyMap<string, string>>();
  let extensionModules: readonly string[] | undefined;

  function answersAbout(name: string): ReadonlyMap<string, string> | undefined {
    if (probed.answers.has(`module:${name}`)) return probed.answers;
    const batch = core.builtinModules.includes(name)
      ? core.builtinModules
      : (extensionModules ??= listExtensionModules(fs, core));
    return batch.includes(name) ? remember(batches, batch, () => describeModules(probed, batch, cache)) : undefined;
  }

  return (moduleName) =>
    remember(described, moduleName, () => {
      const answers = answersAbout(moduleName);
      const facts = answers && parseAnswer<ModuleFacts>(answers, `module:${moduleName}`);
      return (
        facts && { ...facts, constants: withoutPrototype(facts.constants), modules: withoutPrototype(facts.modules) }
      );
    });
}

function compiler({ program }: Probed): Interpreter["compile"] {
  let hasHung = false;
  return (source, fileName) => {
    if (hasHung || source.length > MAX_COMPILED_BYTES) return { kind: "unavailable" };
    const reply = ask(program, "compile", [source, fileName]);
    hasHung = reply.hasTimedOut;
    return parseAnswer<CompileResult>(reply.answers, "compile") ?? { kind: "unavailable" };
  };
}

function characterFinder({ core, program }: Probed, cache: Cache): Interpreter["knowsCharacter"] {
  let names: ReadonlySet<string> | undefined;
  function listNames(): string[] {
    const key = JSON.stringify([identityOf(program), core.program, stdlibStamp(core), "characters"]);
    const cached = loadAnswers(cache.get(key));
    const answers = cached ?? ask(program, "characters", []).answers;
    const listed = parseAnswer<string>(answers, "characters");
    if (listed !== undefined && !cached) cache.put(key, saveAnswers(answers));
    return listed?.split(",") ?? [];
  }
  return (name) => (names ??= new Set(listNames())).has(name.toUpperCase());
}

/** These records are indexed with names from the user's code, where `constructor` is a name like any other. */
function withoutPrototype<T extends object>(record: T): T {
  return Object.setPrototypeOf(record, null) as T;
}
