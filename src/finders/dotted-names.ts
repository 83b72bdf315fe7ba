/** Dotted module names. */

export function topName(name: string): string {
  const dot = name.indexOf(".");
  return dot < 0 ? name : name.slice(0, dot);
}

export function lastName(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

/** Every import asks, and a string that is made anew must be hashed anew. */
const parents = new Map<string, string>();

/** Empty for a top-level name. */
export function parentName(name: string): string {
  let parent = parents.get(name);
  if (parent === undefined) parents.set(name, (parent = name.slice(0, Math.max(name.lastIndexOf("."), 0))));
  return parent;
}

/** `a.b.c` gives `a`, `a.b` and `a.b.c`. */
export function lineage(name: string): string[] {
  return name.split(".").map((_, index, parts) => parts.slice(0, index + 1).join("."));
}

/** The parts of `name` after its ancestor. */
export function partsBelow(name: string, ancestor: string): string[] {
  return name.split(".").slice(ancestor.split(".").length);
}

export function joinName(...parts: string[]): string {
  return parts.filter(Boolean).join(".");
}

/** How a module of `inPackage` spells `name` with leading dots. Dots cannot leave the top-level package. */
export function relativeName(name: string, inPackage: string): string {
  const common = lineage(inPackage).findLast((ancestor) => `${name}.`.startsWith(`${ancestor}.`));
  if (!common) return name;
  return ".".repeat(partsBelow(inPackage, common).length + 1) + partsBelow(name, common).join(".");
}

export function isIdentifier(word: string): boolean {
  return /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(word);
}
