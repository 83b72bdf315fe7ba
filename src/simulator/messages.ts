/** CPython's own words, by version. docs/accuracy.md says which versions were checked against a real interpreter. */
import { parentName } from "../finders/dotted-names.js";
import { isAtLeast, type Version } from "../host/interpreter.js";
import { PYTHON2_WORDING } from "./python2.js";

export interface Wording {
  readonly type: string;
  readonly message: string;
}

/** What CPython looks at when it words a name that a module lacks. */
export interface MissingName {
  readonly name: string;
  readonly moduleName: string;
  /** `__file__`, and `__spec__.origin` where that is a location. */
  readonly file: string | null;
  readonly origin: string | null;
  readonly isInitializing: boolean;
  /** The name is a submodule that is being loaded right now. */
  readonly isLoadingSubmodule: boolean;
  /** `stdlib` and `library`: the module lies directly in the launch's own folder, under a stdlib name or another. */
  readonly mayShadow: "stdlib" | "library" | null;
}

const CIRCULAR = "(most likely due to a circular import)";

export function missingAttribute(version: Version, miss: MissingName): string {
  const { name, moduleName, origin } = miss;
  if (version[0] === 2) return PYTHON2_WORDING.missingAttribute(name);
  const plain = `module '${moduleName}' has no attribute '${name}'`;
  const hint = isAtLeast(version, 3, 13) ? renamingHint(version, miss, `'${origin}'`) : null;
  if (hint !== null) return `${plain} ${hint}`;
  if (miss.isInitializing) {
    const from = isAtLeast(version, 3, 13) && origin !== null ? ` from '${origin}'` : "";
    return `partially initialized module '${moduleName}'${from} has no attribute '${name}' ${CIRCULAR}`;
  }
  if (miss.isLoadingSubmodule && isAtLeast(version, 3, 11)) {
    return `cannot access submodule '${name}' of module '${moduleName}' ${CIRCULAR}`;
  }
  return plain;
}

export function cannotImportName(version: Version, miss: MissingName): string {
  if (version[0] === 2) return PYTHON2_WORDING.cannotImportName(miss.name);
  const start = `cannot import name ${quote(miss.name)} from`;
  const module = quote(miss.moduleName);
  const hasHints = isAtLeast(version, 3, 13, 1);
  const hint = hasHints ? renamingHint(version, miss, quote(miss.origin ?? "")) : null;
  if (hint !== null) return `${start} ${module} ${hint}`;
  if (miss.isInitializing && (miss.file !== null || hasHints)) {
    return `${start} partially initialized module ${module} ${CIRCULAR}${miss.file === null ? "" : ` (${miss.file})`}`;
  }
  return `${start} ${module} (${miss.file ?? "unknown location"})`;
}

function renamingHint(version: Version, miss: MissingName, quotedOrigin: string): string | null {
  const isReworded = isAtLeast(version, 3, 13, 1);
  if (miss.mayShadow === "stdlib") {
    const effect = isReworded
      ? "prevents importing that standard library module"
      : "the import system gives it precedence";
    return `(consider renaming ${quotedOrigin} since it has the same name as the standard library module named '${miss.moduleName}' and ${effect})`;
  }
  if (miss.mayShadow === null || !miss.isInitializing) return null;
  const other = isReworded ? "a library" : "a third-party module";
  return `(consider renaming ${quotedOrigin} if it has the same name as ${other} you intended to import)`;
}

export function undefinedName(version: Version, name: string, scope: "function" | "module"): string {
  return version[0] === 2 && scope === "function"
    ? PYTHON2_WORDING.undefinedGlobal(name)
    : `name '${name}' is not defined`;
}

/** `name` is the part of `requested` that failed. */
export function moduleNotFound(
  version: Version,
  name: string,
  requested: string,
  reason: "absent" | "blocked" | "plain-parent",
): Wording {
  if (version[0] === 2) return { type: "ImportError", message: PYTHON2_WORDING.moduleNotFound(name, requested) };
  const type = "ModuleNotFoundError";
  if (reason === "blocked") return { type, message: `import of ${name} halted; None in sys.modules` };
  const why = reason === "absent" ? "" : `; ${quote(parentName(name))} is not a package`;
  return { type, message: `No module named ${quote(name)}${why}` };
}

/** The namespace package `name` is searched while its parent is not in sys.modules. */
export function missingAncestor(version: Version, parent: string, name: string): Wording {
  if (!isAtLeast(version, 3, 15)) return { type: "KeyError", message: quote(parent) };
  return { type: "ModuleNotFoundError", message: `${quote(parent)} must be imported before finding ${quote(name)}.` };
}

export function noParentPackage(version: Version): Wording {
  if (version[0] === 2) return { type: "ValueError", message: PYTHON2_WORDING.noParentPackage };
  return { type: "ImportError", message: "attempted relative import with no known parent package" };
}

export function beyondTopLevel(version: Version): Wording {
  if (version[0] === 2) return { type: "ValueError", message: PYTHON2_WORDING.beyondTopLevel };
  return {
    type: isAtLeast(version, 3, 9) ? "ImportError" : "ValueError",
    message: "attempted relative import beyond top-level package",
  };
}

export function unboundLocal(version: Version, name: string): string {
  return isAtLeast(version, 3, 11)
    ? `cannot access local variable '${name}' where it is not associated with a value`
    : `local variable '${name}' referenced before assignment`;
}

/** Python's `repr` of a str. */
export function quote(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(/[\\\p{Cc}']/gu, (character) => {
    if (character === "'") return mark === "'" ? "\\'" : "'";
    return ESCAPES[character] ?? `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  });
  return mark + escaped + mark;
}

const ESCAPES: Readonly<Record<string, string>> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Python's `repr` of a bytes object. */
export function quoteBytes(bytes: Buffer): string {
  return `b${quote(bytes.toString("latin1")).replace(/[\u00a0-\u00ff]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16)}`)}`;
}
