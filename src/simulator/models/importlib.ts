/** `importlib` and `__import__`: the ways to import that are calls. */
import { parentName, topName } from "../../finders/dotted-names.js";
import { escape } from "../evaluate/escape.js";
import { membersOf } from "../evaluate/items.js";
import { truthOf } from "../evaluate/operators.js";
import { raiseBuiltin } from "../evaluate/raising.js";
import { doubtAbout } from "../imports/doubts.js";
import { findSpec } from "../imports/finding.js";
import { handleFromlist } from "../imports/from-list.js";
import { runModuleFile } from "../imports/module-body.js";
import { searchPathOf } from "../imports/package-path.js";
import { importModule, notFound, type Request } from "../imports/protocol.js";
import { resolveName, resolveRelative } from "../imports/resolve-name.js";
import { SearchPath } from "../imports/search-path.js";
import { specObject } from "../imports/specs.js";
import type { Machine } from "../machine.js";
import { quote } from "../messages.js";
import { failureAt, importFailure } from "../raised.js";
import type { Cause, Lookup } from "../run.js";
import { is, isOpaque, type Model, peek, SOMETHING, UNKNOWN, type Value } from "../values/values.js";
import { argument, builtinInstance, fieldOf, type ModuleModel } from "./model.js";

export function requestHere(m: Machine, requested: string): Request {
  const site = m.here();
  return { site: site && { ...site, statement: null }, requested };
}

/** Any module may now be loaded, and bound on its package. */
function importUnknown(m: Machine): Value {
  const { module } = m.frame;
  if (module.owner !== "stdlib") m.unseenImporters.add(module.owner === "project" ? "*" : module.family);
  m.mayRaise("anybody");
  return SOMETHING;
}

function misuse(m: Machine, type: string, message: string, cause: Cause = { kind: "raised" }): unknown {
  return importFailure(m, failureAt(m, type, message, cause, m.here()));
}

export const dunderImport: Model = (m, args, keywords) => {
  const name = argument(args, keywords, 0, "name");
  const globals = argument(args, keywords, 1, "globals");
  const fromlist = argument(args, keywords, 3, "fromlist") ?? null;
  const level = argument(args, keywords, 4, "level") ?? 0;
  if (typeof name !== "string" || typeof level !== "number" || (level > 0 && !is(globals, "table")))
    return importUnknown(m);
  if (name === "" && level <= 0) throw misuse(m, "ValueError", "Empty module name");
  const { site } = requestHere(m, name);
  const absolute = is(globals, "table") ? resolveName(m, name, Math.max(level, 0), globals, site) : name;
  if (absolute === undefined) return importUnknown(m);
  const request = { site, requested: absolute };
  const module = importModule(m, absolute, request);
  const wantsLeaf = truthOf(fromlist);
  if (wantsLeaf === undefined) return name.includes(".") ? importUnknown(m) : module;
  if (!wantsLeaf) return importModule(m, absolute.slice(0, absolute.length - name.length) + topName(name), request);
  handleFromlist(
    m,
    module,
    membersOf(m, fromlist).items.filter((item) => typeof item === "string"),
    site,
  );
  return module;
};

/** The absolute form of a name that may start with dots; undefined where it can't be known. */
function absoluteName(m: Machine, name: Value | undefined, packageName?: Value): string | undefined {
  if (typeof name !== "string") return undefined;
  const level = name.search(/[^.]|$/);
  if (name === "") throw misuse(m, "ValueError", "Empty module name");
  if (level === 0) return name;
  if (typeof packageName === "string" && packageName !== "") {
    return resolveRelative(m, name.slice(level), packageName, level, m.here());
  }
  if (isOpaque(packageName)) return undefined;
  const message = `the 'package' argument is required to perform a relative import for ${quote(name)}`;
  // One that is given but empty is the `__package__` of a module in no package.
  throw misuse(m, "TypeError", message, { kind: packageName === undefined ? "raised" : "relative-no-parent" });
}

const importModuleCall: Model = (m, args, keywords) => {
  const name = absoluteName(m, argument(args, keywords, 0, "name"), argument(args, keywords, 1, "package"));
  return name === undefined ? importUnknown(m) : importModule(m, name, requestHere(m, name));
};

/** `importlib.util.find_spec`, which imports the parents. */
const findSpecCall: Model = (m, args, keywords) => {
  const name = absoluteName(m, argument(args, keywords, 0, "name"), argument(args, keywords, 1, "package"));
  if (name === undefined) return (importUnknown(m), UNKNOWN);
  const loaded = peek(m.sysModules.entries.get(name));
  if (loaded === null) return null;
  if (fieldOf(loaded, "__spec__") === null && !m.isPython2) throw misuse(m, "ValueError", `${name}.__spec__ is None`);
  if (loaded !== undefined) return fieldOf(loaded, "__spec__") ?? SOMETHING;
  const request = requestHere(m, name);
  const packageName = parentName(name);
  const parent = packageName === "" ? null : importModule(m, packageName, request);
  const path = parent === null ? SearchPath.ofSys(m) : searchPathOf(m, parent);
  if (path === undefined) return UNKNOWN;
  const place = {
    name,
    site: request.site,
    parent: is(parent, "module") ? parent : null,
    searchPath: path?.folders ?? [],
  };
  if (path === null) {
    const lookup: Lookup = { ...place, answer: { by: "nobody", reason: "plain-parent" } };
    const message = `__path__ attribute not found on ${quote(packageName)} while trying to find ${quote(name)}`;
    throw importFailure(m, { ...notFound(m, lookup, request).failure, message }, name);
  }
  const answer = findSpec(m, name, path);
  if (answer.kind === "found") return answer.object ?? specObject(m, answer.spec, answer.spelling);
  if (answer.kind === "custom") return answer.object;
  const lookup: Lookup = { ...place, answer: { by: "nobody", reason: "absent" } };
  if ((answer.doubt ?? doubtAbout(m, lookup)) !== null) return UNKNOWN;
  if (m.world.isAssumedInstalled?.(name, request.site)) return SOMETHING;
  if (m.frame.module.owner !== "stdlib") m.frame.reactingTo = notFound(m, lookup, request).failure;
  return null;
};

export const reload: Model = (m, [module]) => {
  if (!is(module, "module")) return undefined;
  if (module.owner === "project" && module.state === "loaded" && module.parsed !== null && module.file !== null) {
    runModuleFile(m, module, module.file);
  }
  return module;
};

export const IMPORTLIB: ModuleModel = {
  functions: { import_module: importModuleCall, __import__: dunderImport, reload, invalidate_caches: () => null },
};

export const IMPORTLIB_UTIL: ModuleModel = {
  functions: {
    find_spec: findSpecCall,
    resolve_name: (m, [name, packageName]) => absoluteName(m, name, packageName),
    LazyLoader: (m, [loader]) => (escape(m, loader), builtinInstance(m, "LazyLoader", {})),
  },
};

/** `pkgutil.find_loader`, of which only None or not matters. */
export const findLoader: Model = (m, args, keywords) => {
  const spec = findSpecCall(m, args.slice(0, 1), keywords);
  return spec === null || spec === UNKNOWN ? spec : SOMETHING;
};

export const skipTest: Model = (m) => {
  throw raiseBuiltin(m, "SystemExit", []);
};
