/** The names under which files and folders can be imported. */
import { isIdentifier } from "../../finders/dotted-names.js";
import { isWithin } from "../../host/paths.js";
import { type Inquiry } from "../inquiry.js";

/** The dotted name that a file or folder has when `root` is on sys.path. */
export function dottedName({ paths }: Inquiry, path: string, root: string): string | undefined {
  if (!isWithin(paths, root, path)) return undefined;
  const parts = paths.relative(root, path).replace(/\.py$/, "").split(paths.sep);
  if (parts.at(-1) === "__init__") parts.pop();
  return parts.length > 0 && parts.every(isIdentifier) ? parts.join(".") : undefined;
}

/** A name under which this launch can import the file or folder. */
export function importableName(inquiry: Inquiry, path: string): string | undefined {
  const { sysPath } = inquiry;
  for (const root of sysPath) {
    const name = dottedName(inquiry, path, root);
    const [top = ""] = name?.split(".") ?? [];
    const spec = name === undefined ? null : inquiry.world.finder.findSpec(top, sysPath);
    if (spec && (spec.entry === root || spec.searchPath?.includes(inquiry.paths.join(root, top)))) return name;
  }
  return undefined;
}

export function isPackageFolder({ world }: Inquiry, folder: string): boolean {
  return world.fs.list(folder)?.has("__init__.py") ?? false;
}

/** The nearest folder, from `folder` upward, that is not itself a package. */
export function rootAbove(inquiry: Inquiry, folder: string): string {
  const parent = inquiry.paths.dirname(folder);
  return parent !== folder && isPackageFolder(inquiry, folder) ? rootAbove(inquiry, parent) : folder;
}
