/** `importlib.metadata`: many packages ask for their own version while they load, and so fail where they are not installed. */
import { normalizeDistribution } from "../../host/distributions.js";
import { findMember } from "../evaluate/attributes.js";
import { SearchPath } from "../imports/search-path.js";
import type { Machine } from "../machine.js";
import { failureAt, Raised } from "../raised.js";
import { Instance, is, type Model, peek, tupleOf, type Value } from "../values/values.js";
import { fieldOf, type ModuleModel } from "./model.js";

function mayFindDistributions(finder: Value): boolean {
  const type = is(finder, "instance") ? finder.type : finder;
  return !is(type, "class") || findMember(type, "find_distributions") !== undefined;
}

function mayBeInstalled(m: Machine, name: string): boolean {
  const { folders, doubt } = SearchPath.ofSys(m);
  const metaPath = fieldOf(m.sys, "meta_path");
  const hasOwnFinder = !is(metaPath, "list") || metaPath.items.some(mayFindDistributions);
  if (
    doubt !== null ||
    hasOwnFinder ||
    m.hasWrittenFiles ||
    m.world.mayBeBare ||
    m.world.isAssumedInstalled?.(name, null)
  )
    return true;
  const describes = (entry: string): boolean =>
    /\.(?:dist-info|egg-info|egg)$/i.test(entry) &&
    normalizeDistribution(entry).startsWith(`${normalizeDistribution(name)}-`);
  return folders.some(
    (folder) => describes(m.paths.basename(folder)) || [...(m.world.fs.list(folder)?.keys() ?? [])].some(describes),
  );
}

const askForDistribution: Model = (m, [name]) => {
  const type = fieldOf(peek(m.sysModules.entries.get("importlib.metadata")), "PackageNotFoundError");
  if (typeof name !== "string" || name === "" || !is(type, "class") || mayBeInstalled(m, name)) return undefined;
  const exception = new Instance(type);
  exception.fields.entries.set("args", tupleOf([name]));
  const message = m.isAtLeast(10) ? `No package metadata was found for ${name}` : name;
  throw new Raised(exception, failureAt(m, type.name, message, { kind: "raised" }, m.here()), "import");
};

export const IMPORTLIB_METADATA: ModuleModel = {
  functions: { version: askForDistribution, distribution: askForDistribution, metadata: askForDistribution },
};
