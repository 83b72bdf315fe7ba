/** One node for each module, with a name that no other has. */
import { remember } from "../host/remember.js";
import { isWithin } from "../host/paths.js";
import { namesBelow, portablePath } from "../project/folders.js";
import type { Project } from "../project/project.js";
import { byName, type GraphModule, type Origin } from "./model.js";
import type { Found } from "./resolver.js";

type Draft = { -readonly [Key in keyof GraphModule]: GraphModule[Key] };

const ORIGINS: readonly Origin[] = ["project", "third-party", "missing", "stdlib"];

export class Modules {
  /** The project's by file or folder; the others by origin and name. */
  private readonly nodes = new Map<string, Draft>();

  constructor(private readonly project: Project) {}

  /** `importedAs` names what the layout doesn't, such as an extension module. */
  ofFile(file: string, importedAs?: string): GraphModule {
    return remember(this.nodes, file, () => {
      const own = this.project.moduleOf(file);
      const name = own?.name ?? importedAs;
      if (name === undefined) return { ...this.namedByPath(file), origin: "project", file };
      const parts = name.split(".");
      const { paths } = this.project.world.fs;
      const place = paths.basename(file).startsWith("__init__.") ? paths.dirname(file) : file;
      return { name, parts, home: this.homeOf(place, parts), origin: "project", file };
    });
  }

  of({ name, origin, file, searchPath }: Found): GraphModule {
    if (origin === "project" && file !== null) return this.ofFile(file, name);
    const folder = origin === "project" ? searchPath?.[0] : undefined;
    return remember(this.nodes, folder ?? `${origin}:${name}`, () => {
      const parts = name.split(".");
      return { name, parts, home: folder === undefined ? [] : this.homeOf(folder, parts), origin, file };
    });
  }

  at(file: string): GraphModule | undefined {
    return this.nodes.get(file);
  }

  /** Settles the names. Of rivals for one, the project's nearest to its top keeps it. */
  finish(wanted: ReadonlySet<GraphModule>): GraphModule[] {
    const rank = ({ origin }: GraphModule): number => ORIGINS.indexOf(origin);
    const entries = [...this.nodes].filter(([, node]) => wanted.has(node));
    entries.sort(
      ([a, one], [b, other]) => rank(one) - rank(other) || one.home.length - other.home.length || (a < b ? -1 : 1),
    );
    const taken = new Set<string>();
    for (const [key, node] of entries) {
      if (taken.has(node.name)) {
        const name = `${node.name} (${node.origin})`;
        Object.assign(node, node.origin === "project" ? this.namedByPath(key) : { name, parts: [name] });
      }
      taken.add(node.name);
    }
    return entries.map(([, node]) => node).sort((a, b) => rank(a) - rank(b) || byName(a, b));
  }

  private namedByPath(path: string): Pick<GraphModule, "name" | "parts" | "home"> {
    const relative = portablePath(this.project.root, path, this.project.world.fs.paths);
    // A bare `tool` could be taken for the name of tool.py.
    return { name: /[./]/.test(relative) ? relative : `./${relative}`, parts: relative.split("/"), home: [] };
  }

  private homeOf(path: string, parts: readonly string[]): string[] {
    const { root, world } = this.project;
    return isWithin(world.fs.paths, root, path) ? namesBelow(root, path, world.fs.paths).slice(0, -parts.length) : [];
  }
}
