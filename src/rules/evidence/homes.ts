/** The module to import a name from, when the one that was asked lacks it. */
import type { Inquiry } from "../inquiry.js";
import { globalBindingsOf } from "./bindings.js";
import { importableName, isPackageFolder } from "./naming.js";

export interface Home {
  /** The file that defines the name. */
  readonly file: string;
  /** The shortest name that offers it: a package that passes it on, or else the file's own. */
  readonly module: string;
}

/** The first of `files` that this launch can import. `unsuitable` are files that must not be the answer. */
export function homeAmong(
  inquiry: Inquiry,
  name: string,
  files: readonly string[],
  unsuitable: readonly (string | null | undefined)[],
): Home | undefined {
  for (const file of files.filter((each) => !unsuitable.includes(each))) {
    const outermost = passersOn(inquiry, file, name).findLast((init) => !unsuitable.includes(init));
    const module = importableName(inquiry, outermost ?? file);
    if (module !== undefined) return { file, module };
  }
  return undefined;
}

/** The `__init__.py` files above `file` that bind the name as well, innermost first. */
function passersOn(inquiry: Inquiry, file: string, name: string): string[] {
  const { paths } = inquiry;
  const inits: string[] = [];
  for (let inner = file, folder = paths.dirname(file); folder !== inner && isPackageFolder(inquiry, folder);) {
    const init = paths.join(folder, "__init__.py");
    const parsed = inquiry.parse(init);
    if (parsed && globalBindingsOf(parsed, name).some(({ within }) => within.length === 0)) inits.push(init);
    [inner, folder] = [folder, paths.dirname(folder)];
  }
  return inits;
}
