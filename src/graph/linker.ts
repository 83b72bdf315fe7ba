/** Turns what a file asks for into imports of the graph. */
import { topName } from "../finders/dotted-names.js";
import type { Project } from "../project/project.js";
import type { ParsedModule } from "../syntax/ast.js";
import type { GraphImport, GraphModule } from "./model.js";
import type { Modules } from "./modules.js";
import { Packages } from "./packages.js";
import { type Request, requestsIn } from "./requests.js";
import type { Found, Resolver } from "./resolver.js";

export interface Linked {
  readonly imports: readonly GraphImport[];
  /** The names that were asked for and not found. */
  readonly misses: readonly string[];
}

/** The file whose requests are being answered. */
interface Importer {
  readonly file: string;
  readonly parsed: ParsedModule;
  readonly packageParts: readonly string[];
  /** The best first. */
  readonly resolvers: readonly [Resolver, ...Resolver[]];
}

const NO_MODULES: readonly GraphModule[] = [];

export class Linker {
  private readonly packages: Packages;

  constructor(
    private readonly project: Project,
    private readonly modules: Modules,
  ) {
    this.packages = new Packages(project.world.sources);
  }

  link(file: string, resolvers: Importer["resolvers"]): Linked {
    const parsed = this.project.world.sources.parse(file);
    if (!parsed) return { imports: [], misses: [] };
    const from = this.modules.ofFile(file);
    const importer = { file, parsed, packageParts: this.packageOf(file, resolvers[0]), resolvers };
    const imports: GraphImport[] = [];
    const misses: string[] = [];
    for (const request of requestsIn(parsed)) {
      const name = this.absoluteName(request, importer);
      if (name === undefined) continue;
      const resolver = resolvers.find((one) => isExact(one.resolve(name), name)) ?? resolvers[0];
      const base = resolver.resolve(name);
      if (!isExact(base, name)) misses.push(name);
      const { kind, isConditional } = request;
      const { line } = parsed.source.position(request.offset);
      for (const [target, binds] of this.targets(request, base, name, resolver, file)) {
        const to = this.modules.of(target);
        if (to !== from)
          imports.push({ from, to, kind, file, line, via: this.via(target, file), binds, isConditional });
      }
    }
    return { imports, misses };
  }

  /** Each module that the request ends at, with the names that it binds from there. */
  private targets(request: Request, base: Found, name: string, resolver: Resolver, file: string): Map<Found, string[]> {
    if (request.names === null) return new Map([[base, request.binds === null ? [] : [request.binds]]]);
    const targets = new Map<Found, string[]>();
    const mayHoldModules = base.searchPath !== null && base.name === name;
    const add = (attribute: string, bound: string): void => {
      const child = mayHoldModules && attribute !== "*" ? resolver.resolve(`${name}.${attribute}`) : base;
      const isHidden = child !== base && base.file !== file && this.packages.hides(base, attribute);
      const target = isHidden ? base : child;
      const binds = targets.get(target);
      if (binds) binds.push(bound);
      else targets.set(target, [bound]);
    };
    for (const alias of request.names) add(alias.name, alias.asname ?? alias.name);
    if (mayHoldModules && base.origin === "project" && request.names[0]?.name === "*") {
      for (const attribute of this.packages.exported(base)) add(attribute, "*");
    }
    return targets;
  }

  private via(target: Found, file: string): readonly GraphModule[] {
    let via = NO_MODULES;
    const { sep } = this.project.world.fs.paths;
    for (let above = target.parent; above !== null; above = above.parent) {
      if (above.searchPath?.some((folder) => file.startsWith(folder) && file[folder.length] === sep)) break;
      if (above.origin === "project" && above.file !== null) via = [this.modules.of(above), ...via];
    }
    return via;
  }

  private absoluteName({ module, level }: Request, { packageParts, parsed, resolvers }: Importer): string | undefined {
    if (level > packageParts.length) return undefined;
    if (level > 0)
      return [...packageParts.slice(0, packageParts.length - level + 1), ...(module ? [module] : [])].join(".");
    if (this.project.world.interpreter.version[0] > 2 || parsed.source.mentions("absolute_import")) return module;
    const sibling = [...packageParts, topName(module)].join(".");
    return isExact(resolvers[0].resolve(sibling), sibling) ? [...packageParts, module].join(".") : module;
  }

  /** The package that the launch knows the file's folder as: by the layout, or else by any name that leads there. */
  private packageOf(file: string, resolver: Resolver): string[] {
    const { paths } = this.project.world.fs;
    const folder = paths.dirname(file);
    const names = folder.split(paths.sep);
    const byLayout = names.length - this.project.importRootOf(folder).split(paths.sep).length;
    for (const depth of [byLayout, ...names.keys()]) {
      const parts = names.slice(names.length - depth);
      if (depth > 0 && resolver.resolve(parts.join(".")).searchPath?.includes(folder)) return parts;
    }
    return names.slice(names.length - byLayout);
  }
}

/** A package from outside the project stands for all that is in it. */
function isExact(found: Found, name: string): boolean {
  return found.origin === "project" ? found.name === name : found.origin !== "missing";
}
