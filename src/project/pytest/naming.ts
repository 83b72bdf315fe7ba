/** The module name that pytest gives a file, as `_pytest.pathlib` works it out. */
import type { PlatformPath } from "node:path";
import { isIdentifier } from "../../finders/dotted-names.js";
import { ancestorsOf, isWithin, partsOf } from "../../host/paths.js";
import { namesBelow } from "../folders.js";
import { type ModuleName, moduleNameUnder } from "../module-names.js";
import type { Collector } from "./collect.js";

/** Named from above its chain of packages, else from its own folder. `searchPath` matters only for namespaces. */
export function pytestNameOf({ world, settings }: Collector, file: string, searchPath: readonly string[]): ModuleName {
  const { fs } = world;
  const folders = ancestorsOf(fs.paths, fs.paths.dirname(file));
  const isPackage = (folder: string): boolean =>
    fs.list(folder)?.get("__init__.py") === "file" && isIdentifier(fs.paths.basename(folder));
  const outside = folders.slice(folders.findIndex((folder) => !isPackage(folder)));
  const root = (settings.considersNamespaces && outside.find((one) => searchPath.includes(one))) || outside[0] || file;
  const asPlainFile = { root: fs.paths.dirname(file), name: fs.paths.basename(file, ".py"), isInPackage: false };
  return moduleNameUnder(root, file, fs.paths) ?? asPlainFile;
}

/** The name in `importlib` mode of a file that is in no package: its path from the rootdir. */
export function nameFromPath(file: string, rootdir: string, paths: PlatformPath): string {
  const stem = file.slice(0, -".py".length);
  const names = isWithin(paths, rootdir, file) ? namesBelow(rootdir, stem, paths) : partsOf(paths, stem);
  if (names.length > 1 && names.at(-1) === "__init__") names.pop();
  return names.map((name) => name.replaceAll(".", "_")).join(".");
}
