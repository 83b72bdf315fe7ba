import { lastName } from "../../finders/dotted-names.js";
import type { Failure, ModuleRecord } from "../../simulator/run.js";
import { globalBindingsOf, hasHiddenNames, moduleStatements } from "../evidence/bindings.js";
import type { Clash } from "../evidence/clashes.js";
import { starImportsAt } from "../evidence/imports.js";
import { explainWin, winningReason } from "../evidence/precedence.js";
import { type Finding, withNotes } from "../finding.js";
import type { Inquiry } from "../inquiry.js";

const MISSPELT_INIT =
  /^(?:[_\s-]*init[_\s-]*\.py[_\s]*(?:\.txt|\.py)?|__init__(?:\.txt)?|_+(?:int|innit|inti|ini|iniit|intit|nit|initt|unit)_+\.py)$/i;

/** A name is missing because the file that binds it never ran. */
export function explainMisnamedInit({ cause, site }: Failure, inquiry: Inquiry): Finding | undefined {
  if (cause.kind === "unbound-name" && site) {
    return starImportsAt(inquiry, site).flatMap(
      ({ module }) => lacksForWantOfInit(inquiry, module, cause.name) ?? [],
    )[0];
  }
  if (cause.kind === "module-not-found") {
    // Python 2 has no namespace packages, so there the folder is not found at all.
    const folders = cause.lookup.searchPath.map((entry) => inquiry.paths.join(entry, lastName(cause.lookup.name)));
    const file = misspeltInitIn(inquiry, folders);
    return file === undefined ? undefined : describe(inquiry, file, cause.lookup.name);
  }
  return cause.kind === "missing-name" ? lacksForWantOfInit(inquiry, cause.module, cause.name) : undefined;
}

function lacksForWantOfInit(inquiry: Inquiry, module: ModuleRecord, name: string): Finding | undefined {
  const file = module.kind === "namespace" ? misspeltInitIn(inquiry, module.searchPath ?? []) : undefined;
  const parsed = file === undefined ? undefined : inquiry.world.sources.parse(file);
  // Besides binding it, the file may list it in `__all__`, or load a submodule of that name.
  const mentions = parsed?.source.raw.split(/[^\w\x80-\xff]+/).includes(Buffer.from(name).toString("latin1"));
  if (file === undefined || !parsed || !(mentions || hasHiddenNames(parsed))) return undefined;
  if (isCommand(inquiry, module, file) && globalBindingsOf(parsed, name).length === 0) return undefined;
  return { ...describe(inquiry, file, module.name), label: `\`${module.name}\` has no \`${name}\`` };
}

/** A folder lost to a later package for want of its `__init__.py`. */
export function misnamedLoser(inquiry: Inquiry, clash: Clash): Finding | undefined {
  const file =
    winningReason(inquiry, clash) === "bare-folder" ? misspeltInitIn(inquiry, clash.loser.searchPath ?? []) : undefined;
  return file === undefined
    ? undefined
    : withNotes(describe(inquiry, file, clash.loser.name), explainWin(inquiry, clash));
}

export function warnOfMisnamedInits(inquiry: Inquiry): Finding[] {
  return inquiry.run.loaded.flatMap((module) => {
    const file =
      module.kind === "namespace" && module.owner === "project"
        ? misspeltInitIn(inquiry, module.searchPath ?? [])
        : undefined;
    if (file === undefined || isCommand(inquiry, module, file)) return [];
    return [{ ...describe(inquiry, file, module.name), place: { file } }];
  });
}

/** `commands/init.py` may well be the `init` command. */
function isCommand(inquiry: Inquiry, parent: ModuleRecord, file: string): boolean {
  const stem = inquiry.paths.basename(file, ".py");
  if (!/^_?init$/i.test(stem)) return false;
  if (inquiry.moduleNamed(`${parent.name}.${stem}`) || inquiry.run.main?.file === file) return true;
  const body = inquiry.world.sources.parse(file)?.body ?? [];
  return moduleStatements(body).some(({ kind }) => kind === "FunctionDef" || kind === "ClassDef");
}

function misspeltInitIn({ world, paths }: Inquiry, folders: readonly string[]): string | undefined {
  for (const folder of folders) {
    const entries = world.fs.list(folder);
    if (!entries || entries.has("__init__.py")) continue;
    const [name] = [...entries.keys()]
      .filter((each) => MISSPELT_INIT.test(each) && entries.get(each) === "file")
      .sort();
    if (name) return paths.join(folder, name);
  }
  return undefined;
}

function describe(inquiry: Inquiry, file: string, packageName: string): Finding {
  const to = inquiry.paths.join(inquiry.paths.dirname(file), "__init__.py");
  return {
    rule: "misnamed-init",
    message: `${inquiry.show(file)} never runs, because it is not called __init__.py`,
    subject: inquiry.key(file),
    culprit: file,
    notes: [
      `importing \`${packageName}\` runs only a file of exactly that name, with two underscores on each side of "init"`,
    ],
    help: `rename ${inquiry.show(file)} to ${inquiry.show(to)}`,
    remedies: [{ kind: "rename-file", from: file, to }],
  };
}
