/** The `import` and `from … import` statements. */
import { topName } from "../../finders/dotted-names.js";
import type { Alias, Import, ImportFrom, Span } from "../../syntax/ast.js";
import { bindName } from "../evaluate/names.js";
import type { Machine } from "../machine.js";
import { implicitPackage, submoduleByAttribute } from "../python2.js";
import type { ImportSite } from "../run.js";
import { is, peek, UNKNOWN, type Value } from "../values/values.js";
import { handleFromlist, importFrom, loadForStandIn } from "./from-list.js";
import { importThroughFunction } from "./hidden-submodules.js";
import { deferImport, isLazy } from "./lazy.js";
import { importModule } from "./protocol.js";
import { resolveName } from "./resolve-name.js";
import { copyPlaceholder, importStar } from "./star.js";

export function executeImport(m: Machine, node: Import): void {
  for (const alias of node.names) {
    const boundAs = alias.asname ?? topName(alias.name);
    if (isLazy(m, node, alias.name))
      bindName(
        m,
        boundAs,
        deferImport(m, node, alias.name, () => importAlias(m, node, lazyPart(alias))),
      );
    else bindName(m, boundAs, importAlias(m, node, alias));
  }
}

/** Using the name that `lazy import a.b` binds loads only `a`. */
function lazyPart(alias: Alias): Alias {
  return alias.asname === null ? { ...alias, name: topName(alias.name) } : alias;
}

/** Gives what the alias binds: the top-level package, or with `as` the module itself. */
export function importAlias(m: Machine, node: Import, alias: Alias, isOnlyChecking: boolean = false): Value {
  noteReached(m, node);
  const site = siteOf(m, node, nameSpan(alias));
  const prefix = m.isPython2 ? implicitPackage(m, alias.name) : "";
  const request = { site, requested: prefix + alias.name, isOnlyChecking };
  const leaf = importModule(m, request.requested, request);
  if (!alias.name.includes(".") || isOnlyChecking) return leaf;
  const [head, ...rest] = alias.name.split(".");
  let value = peek(m.sysModules.entries.get(prefix + head));
  value ??= leaf === UNKNOWN ? UNKNOWN : importModule(m, prefix + head, request);
  if (alias.asname === null) return value;
  if (leaf === UNKNOWN) return leaf;
  let packageName = prefix + head;
  for (const name of rest) {
    if (m.isPython2) value = submoduleByAttribute(m, value, name, site);
    else
      value = is(value, "function")
        ? importThroughFunction(m, packageName, value, name, site)
        : importFrom(m, value, name, site, null);
    packageName += `.${name}`;
  }
  return value;
}

export function executeImportFrom(m: Machine, node: ImportFrom): void {
  const site = siteOf(m, node, node.moduleSpan);
  const resolved = resolveName(m, node.module, node.level, m.frame.globals, site);
  const name = m.isPython2 && node.level === 0 ? implicitPackage(m, node.module) + node.module : resolved;
  const isStar = node.names[0]?.name === "*";
  if (name === undefined || isStar || !isLazy(m, node, name)) return importNames(m, node, name, site);
  for (const alias of node.names) {
    const resolve = (): Value => fetchNames(m, node, importSource(m, node, name, site), [alias], () => undefined);
    bindName(m, alias.asname ?? alias.name, deferImport(m, node, `${name}.${alias.name}`, resolve));
  }
}

function importNames(m: Machine, node: ImportFrom, name: string | undefined, site: ImportSite): void {
  const module = importSource(m, node, name, site);
  if (node.names[0]?.name === "*") return importStar(m, module, site);
  const submodules =
    name === undefined || is(module, "module")
      ? undefined
      : loadForStandIn(
          m,
          name,
          module,
          node.names.map((alias) => alias.name),
          site,
        );
  fetchNames(m, node, module, node.names, (alias, value) => {
    bindName(m, alias.asname ?? alias.name, submodules?.get(alias.name) ?? value);
    copyPlaceholder(m, module, alias.name, alias.asname ?? alias.name);
  });
}

function importSource(m: Machine, node: ImportFrom, name: string | undefined, site: ImportSite): Value {
  noteReached(m, node);
  return name === undefined ? UNKNOWN : importModule(m, name, { site, requested: name });
}

/** All the submodules are loaded before the first name is bound. Gives the last value. */
function fetchNames(
  m: Machine,
  node: ImportFrom,
  module: Value,
  aliases: readonly Alias[],
  bind: (alias: Alias, value: Value) => void,
): Value {
  const sites = aliases.map((alias) => siteOf(m, node, nameSpan(alias)));
  const doubts = aliases.map(
    ({ name }, index) => handleFromlist(m, module, [name], sites[index] as ImportSite).get(name) ?? null,
  );
  let value: Value = UNKNOWN;
  for (let index = 0; index < aliases.length; index++) {
    const alias = aliases[index] as Alias;
    value = importFrom(m, module, alias.name, sites[index] as ImportSite, doubts[index] ?? null);
    bind(alias, value);
  }
  return value;
}

function nameSpan(alias: Alias): Span {
  const { start, end, name, asname } = alias;
  return asname === null ? alias : { start, end: Math.min(end, start + Buffer.byteLength(name)) };
}

function siteOf({ frame }: Machine, statement: Import | ImportFrom, { start, end }: Span): ImportSite {
  return { file: frame.code.file, source: frame.code.source, module: frame.module, start, end, statement };
}

function noteReached({ frame, isSpeculating }: Machine, node: Span): void {
  const { module, code } = frame;
  if (!isSpeculating && module.owner === "project" && code.source === module.parsed?.source)
    module.reachedImports.add(node.start);
}
