/** Attempts to put the right folder on sys.path that came to nothing. */
import { isWithin } from "../../host/paths.js";
import type { Site } from "../../simulator/run.js";
import { homeOf } from "../evidence/providers.js";
import { type Advice, quoteLine } from "../finding.js";
import { type EventOf, type Inquiry } from "../inquiry.js";
import type { Stray } from "./not-on-path.js";

const PATH_EDIT = /^[ \t]*(?:sys\.path(?:\.(?:append|insert|extend)\(|\s*\+?=[^=]|\[:0?\])|site\.addsitedir\()/gm;

export function mendPathEdit(inquiry: Inquiry, stray: Stray): Advice | undefined {
  return (
    undoRemoval(inquiry, stray) ??
    notAString(inquiry, stray) ??
    missedItsMark(inquiry, stray) ??
    tooLate(inquiry, stray) ??
    noEditAtAll(inquiry, stray)
  );
}

const PATH_REMOVAL = /^[ \t]*(?:sys\.path(?:\.(?:pop|remove|clear)\(|\s*=[^=]|\[[^\]]*\]\s*=[^=])|del sys\.path)/m;

/** The folder was on sys.path when the program started. */
export function undoRemoval(inquiry: Inquiry, { root }: Stray): Advice | undefined {
  const { run } = inquiry;
  if (inquiry.sysPath.includes(root) || !run.sysPath.some(({ path }) => path === root)) return undefined;
  for (const { file } of run.loaded.filter(({ owner }) => owner === "project")) {
    const source = inquiry.parse(file)?.source;
    const start = source?.raw.search(PATH_REMOVAL) ?? -1;
    if (file === null || !source || start < 0) continue;
    const where = inquiry.where({ file, source, start });
    return {
      notes: [`it was there at the start; ${where} takes it off: \`${quoteLine({ source, start })}\``],
      help: `at ${where}, keep the entries that sys.path has, and add to them with \`sys.path.insert(0, …)\``,
    };
  }
  return {
    notes: ["it was there at the start, and the program has taken it off"],
    help: "import the module before sys.path is changed",
  };
}

/** What the user has put on sys.path in vain. */
export function absentEntries(inquiry: Inquiry): string[] {
  return inquiry.run.finalSysPath.flatMap(({ path, origin }) => {
    const site = origin.kind === "code" && origin.site && inquiry.isOwn(origin.site) ? origin.site : undefined;
    const who = site ? `${inquiry.where(site)} adds` : origin.kind === "pythonpath" ? "PYTHONPATH names" : undefined;
    if (!who || inquiry.world.fs.kind(path)) return [];
    const tilde = path.includes(`${inquiry.paths.sep}~`) ? "; Python does not expand ~" : "";
    return [`${who} ${inquiry.show(path)}, which does not exist${tilde}`];
  });
}

const FALSE_FRIENDS: readonly (readonly [RegExp, string])[] = [
  [
    /^[ \t]*os\.(?:environ\[|putenv\(|environ\.setdefault\()["']PYTHONPATH/m,
    "sets PYTHONPATH, which Python reads only when it starts",
  ],
  [/^[ \t]*os\.chdir\(/m, "calls os.chdir, which does not change sys.path"],
];

function noEditAtAll(inquiry: Inquiry, { site, root }: Stray): Advice | undefined {
  if (!site || site.file === "<string>" || !inquiry.isOwn(site)) return undefined;
  for (const [pattern, effect] of FALSE_FRIENDS) {
    const start = site.source.raw.slice(0, site.start).search(pattern);
    if (start < 0) continue;
    return {
      notes: [`${inquiry.where({ ...site, start })} ${effect}`],
      help: `above ${inquiry.where(site)}, write \`${pathEditFor(inquiry, site, root)}\`${missingImports(site)}`,
    };
  }
  return undefined;
}

function missingImports({ module }: Site): string {
  const missing = ["os", "sys"].filter((name) => !module.names().includes(name));
  return missing.length > 0 ? ` (it needs \`import ${missing.join(", ")}\`)` : "";
}

function notAString(inquiry: Inquiry, { root }: Stray): Advice | undefined {
  const edit = inquiry.events("path-edit").find(({ ignored, path }) => ignored && path === root);
  if (!edit) return undefined;
  const line = quoteLine(edit.site);
  const mended = line.replace(/^(.*?\.(?:append\(|insert\([^,]+,\s*))([^#]*)\)\s*(#.*)?$/, "$1str($2))");
  return {
    notes: [
      `${inquiry.where(edit.site)} adds the right folder, but as a Path object, and Python skips an entry that is not a str`,
    ],
    help:
      mended === line
        ? `wrap the path in str() at ${inquiry.where(edit.site)}`
        : `write \`${mended}\` at ${inquiry.where(edit.site)}`,
  };
}

function missedItsMark(inquiry: Inquiry, stray: Stray): Advice | undefined {
  for (const edit of inquiry.events("path-edit")) {
    const { site, path } = edit;
    const flaw = site.file !== "<string>" && inquiry.isOwn(site) ? flawOf(inquiry, edit, stray) : undefined;
    if (!flaw) continue;
    return {
      notes: [`${inquiry.where(site)} adds ${inquiry.show(path)}${flaw}`],
      help: `at ${inquiry.where(site)}, write \`${pathEditFor(inquiry, site, stray.root)}\`${missingImports(site)}`,
    };
  }
  return undefined;
}

function flawOf(
  inquiry: Inquiry,
  { site, written, path }: EventOf<"path-edit">,
  { root, provider }: Stray,
): string | undefined {
  const { paths, world, run } = inquiry;
  if (!paths.isAbsolute(written) && paths.resolve(paths.dirname(site.file), written) === root)
    return `: ${JSON.stringify(written)} counts from the working folder, not from the file`;
  if (path === homeOf(inquiry, provider))
    return `, which is \`${provider.name}\` itself; sys.path needs the folder that holds it`;
  if (world.fs.kind(path) === undefined) return ", which does not exist";
  // An entry that has served another import was not meant for this one.
  if (path === root || run.loaded.some(({ spec }) => spec?.entry === path)) return undefined;
  if (isWithin(paths, root, path)) return ", which does not go up far enough";
  return isWithin(paths, path, root) ? ", and Python does not look in the folders below an entry" : undefined;
}

function pathEditFor({ paths }: Inquiry, { file }: Site, folder: string): string {
  const parts = paths.relative(paths.dirname(file), folder).split(paths.sep).filter(Boolean);
  const here = "os.path.dirname(os.path.abspath(__file__))";
  return `sys.path.insert(0, ${parts.length > 0 ? `os.path.join(${[here, ...parts.map((part) => JSON.stringify(part))].join(", ")})` : here})`;
}

/** The replay stopped at the failure, so an edit below it is known only from the text. */
function tooLate(inquiry: Inquiry, { site }: Stray): Advice | undefined {
  for (let waiting = site; waiting; waiting = waiting.module.importedAt) {
    const after = waiting.end;
    const match = inquiry.isOwn(waiting)
      ? [...waiting.source.raw.matchAll(PATH_EDIT)].find(({ index }) => index > after)
      : undefined;
    if (!match) continue;
    const edit = { ...waiting, start: match.index };
    return {
      notes: [`${inquiry.where(edit)} changes sys.path, but only after the import has run`],
      help: `move \`${quoteLine(edit)}\` above ${inquiry.where(waiting)}`,
    };
  }
  return undefined;
}

export function mistakenEntryNotes(inquiry: Inquiry, { provider }: Stray): string[] {
  const home = homeOf(inquiry, provider);
  return inquiry.run.sysPath.flatMap(({ path, origin }) => {
    if (origin.kind !== "pythonpath") return [];
    if (path === home)
      return [`PYTHONPATH names ${inquiry.show(path)} itself; it has to name the folder that holds it`];
    return inquiry.world.fs.kind(path) ? [] : [`PYTHONPATH names ${inquiry.show(path)}, which does not exist`];
  });
}
