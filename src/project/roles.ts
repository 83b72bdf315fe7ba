/** What a folder's name says about the code in it. */
import type { FileSystem } from "../host/file-system.js";
import { isWithin } from "../host/paths.js";
import { memoize } from "../host/remember.js";

/**
 * - `tests`: a test suite, with its helpers.
 * - `data`: files that a test or a generator reads, which may be broken on purpose.
 * - `vendored`: a copy of someone else's code.
 */
export type FolderRole = "code" | "tests" | "data" | "vendored";

const VENDORED = /^_?(vendor|vendored|third[-_]?party|3rdparty)$/;
const TEST_DATA = /^_*(test[-_]?)?(data|fixtures?|resources|samples|snapshots|roots|inputs?|corpus|assets)_*$/;
const DATA_ANYWHERE = /^test[-_]?data$|\{\{|\{%/;
const TEMPLATES = /(^|[-_])(templates?|skeleton|scaffold)$/;

export function folderRoles(fs: FileSystem, root: string): (folder: string) => FolderRole {
  const isPackage = (folder: string): boolean => fs.list(folder)?.has("__init__.py") ?? false;
  const roleOf = memoize((folder: string): FolderRole => {
    if (folder === root || !isWithin(fs.paths, root, folder)) return "code";
    const [parent, name] = [fs.paths.dirname(folder), fs.paths.basename(folder)];
    const above = roleOf(parent);
    if (above === "data" || above === "vendored") return above;
    if (VENDORED.test(name)) return "vendored";
    if (DATA_ANYWHERE.test(name) || (TEMPLATES.test(name) && !isPackage(folder))) return "data";
    if (above === "tests") return TEST_DATA.test(name) ? "data" : "tests";
    // django.test and numpy.testing are parts of their libraries.
    return name === "tests" || (/^test(ing)?$/.test(name) && !isPackage(parent)) ? "tests" : "code";
  });
  return roleOf;
}
