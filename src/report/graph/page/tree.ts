/** The modules in their folders and packages, each of which is folded or open. */
import { crashPaths, type PageData } from "./data.js";

/** A group, or with `module` a leaf. */
export interface Box {
  readonly id: string;
  readonly label: string;
  readonly parent: Box | null;
  readonly children: Box[];
  readonly module: number | null;
  /** All the modules in it. */
  readonly modules: number[];
  isOpen: boolean;
}

/** How many boxes the first view may grow to, for each reason to open a package. */
const MOST_BOXES = { level: 36, crash: 20 };

export class Tree {
  readonly root: Box;
  /** The modules that a crash goes through. */
  readonly crashing: ReadonlySet<number | null>;
  private readonly boxes = new Map<string, Box>();
  private readonly leaves: Box[];

  constructor({ modules, cycles }: PageData) {
    this.crashing = new Set(cycles.flatMap(crashPaths).flat());
    this.root = this.add("", null, null);
    const groups = new Map<string, Box>();
    const groupAt = (path: readonly string[]): Box => {
      const key = path.join("\0");
      const known = path.length === 0 ? this.root : groups.get(key);
      const group = known ?? this.add(path.at(-1) ?? "", groupAt(path.slice(0, -1)), null);
      groups.set(key, group);
      return group;
    };
    for (const { path } of modules) groupAt(path.slice(0, -1));
    this.leaves = modules.map(({ path }, index) => {
      const own = groups.get(path.join("\0"));
      return own ? this.add("__init__", own, index) : this.add(path.at(-1) ?? "", groupAt(path.slice(0, -1)), index);
    });
    this.leaves.forEach((leaf, index) => lineOf(leaf).forEach((box) => box.modules.push(index)));
    this.reset();
  }

  /** Opens whole levels while the picture stays small; past that, only what holds nearly everything, or a crash. */
  reset(): void {
    for (const box of this.boxes.values()) box.isOpen = false;
    let shown = 1;
    for (let level = [this.root]; level.length > 0;) {
      const groups = level.filter(({ children }) => children.length > 0);
      const fitsWhole = groups.reduce((sum, { children }) => sum + children.length - 1, shown) <= MOST_BOXES.level;
      for (const box of groups) {
        const after = shown + box.children.length - 1;
        const showsCrash = after <= MOST_BOXES.crash && box.modules.some((module) => this.crashing.has(module));
        box.isOpen = fitsWhole || showsCrash || box.modules.length > this.root.modules.length * 0.8;
        if (box.isOpen) shown = after;
      }
      level = groups.filter(({ isOpen }) => isOpen).flatMap(({ children }) => children);
    }
  }

  box(id: string): Box | undefined {
    return this.boxes.get(id);
  }

  leaf(module: number): Box {
    return this.leaves[module] as Box;
  }

  /** The box that stands for a module in the picture: its own, or the outermost folded one around it. */
  shown(module: number): Box {
    return lineOf(this.leaf(module)).find(({ isOpen }) => !isOpen) as Box;
  }

  reveal(box: Box): void {
    for (let above = box.parent; above; above = above.parent) above.isOpen = true;
  }

  private add(label: string, parent: Box | null, module: number | null): Box {
    const box = { id: `b${this.boxes.size}`, label, parent, children: [], module, modules: [], isOpen: false };
    this.boxes.set(box.id, box);
    parent?.children.push(box);
    return box;
  }
}

/** From the root down to the box. */
export function lineOf(box: Box): Box[] {
  return box.parent ? [...lineOf(box.parent), box] : [box];
}
