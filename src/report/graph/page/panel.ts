/** The side panel: the whole project, a package, a module or a cycle in words. */
import type { PageCrash, PageCycle, PageData, PageDiagnostic, PageImport, PageLine } from "./data.js";
import { button, type Child, counted, element, list } from "./dom.js";
import type { Selection } from "./scene.js";
import { type Box, lineOf, type Tree } from "./tree.js";

export interface PanelActions {
  goTo(selection: Selection): void;
  toggle(box: Box): void;
}

export class Panel {
  constructor(
    private readonly data: PageData,
    private readonly tree: Tree,
    private readonly actions: PanelActions,
  ) {}

  describe(selection: Selection): Child[] {
    if (selection === null) return this.overview();
    const back = button("link back", () => this.actions.goTo(null), "← Overview");
    return [back, ...("box" in selection ? this.box(selection.box) : this.cycle(selection.cycle))];
  }

  matches(modules: readonly number[]): Child[] {
    return [
      element("h2", "", modules.length > 0 ? counted(modules.length, "module") : "No module has that in its name"),
      list(modules, (module) => [this.moduleLink(module)]),
    ];
  }

  private overview(): Child[] {
    const { modules, imports, cycles, python } = this.data;
    return [
      element("h2", "", `${counted(modules.length, "module")}, ${counted(imports.length, "import")}`),
      element(
        "p",
        "quiet",
        `As ${python} resolves them. Click a box for its imports; double-click a package to unfold or fold it.`,
      ),
      ...(cycles.length > 0 ? this.cycles(cycles) : [element("p", "", "No import cycles.")]),
      ...this.troubled(this.tree.root),
      ...this.contents(this.tree.root),
    ];
  }

  private box(box: Box): Child[] {
    const { modules, imports, cycles } = this.data;
    const inside = new Set(box.modules);
    const module = box.module === null ? undefined : modules[box.module];
    const path = lineOf(box).slice(1);
    const crumbs = path
      .slice(0, -1)
      .flatMap((above) => [button("link", () => this.actions.goTo({ box: above }), above.label), " / "]);
    return [
      element("h2", "", module?.name ?? box.label),
      element("p", "quiet", module?.description ?? counted(inside.size, "module")),
      crumbs.length > 0 && element("p", "quiet", "in ", ...crumbs.slice(0, -1)),
      !module && button("plain", () => this.actions.toggle(box), box.isOpen ? "Fold" : "Unfold"),
      ...(module ? section("Diagnostics", module.diagnostics, diagnostic) : this.troubled(box)),
      ...this.cycles(cycles.filter((cycle) => cycle.modules.some((member) => inside.has(member)))),
      ...this.contents(box),
      ...section(
        "Imports",
        imports.filter(([from, to]) => inside.has(from) && !inside.has(to)),
        (one) => this.importRow(one, "outgoing", !module),
      ),
      ...section(
        "Imported by",
        imports.filter(([from, to]) => !inside.has(from) && inside.has(to)),
        (one) => this.importRow(one, "incoming", !module),
      ),
    ];
  }

  private cycle({ verdict, headline, modules, crashes, reservations, cuts }: PageCycle): Child[] {
    return [
      element("h2", "", element("span", `badge ${verdict}`, verdict), " ", headline),
      ...crashes.map((crash) => this.crash(crash)),
      ...section("Why", reservations, (text) => [text]),
      ...section("Imports to cut", cuts, (cut) => this.line(cut, "span")),
      ...section("Modules", modules, (module) => [this.moduleLink(module)]),
    ];
  }

  private crash({ entries, steps, exception, command }: PageCrash): Child {
    return element(
      "div",
      "crash",
      element("p", "", `${entries}:`),
      list(steps, (step) => this.line(step, "code")),
      element("p", "exception", exception),
      element("p", "", "To reproduce: ", element("code", "", command)),
    );
  }

  private cycles(cycles: readonly PageCycle[]): Child[] {
    return section("Cycles", cycles, (cycle) => {
      const [first = 0] = cycle.crashes[0]?.steps.flatMap(({ module }) => module ?? []) ?? cycle.modules;
      const label = `${this.data.modules[first]?.name}${cycle.modules.length > 1 ? ` and ${cycle.modules.length - 1} more` : ""}`;
      return [
        element("span", `badge ${cycle.verdict}`, cycle.verdict),
        " ",
        button("link", () => this.actions.goTo({ cycle }), label),
      ];
    });
  }

  private troubled(box: Box): Child[] {
    const found = box.modules.flatMap((index) =>
      (this.data.modules[index]?.diagnostics ?? []).map((one) => [index, one] as const),
    );
    const errorsFirst = found.toSorted(
      ([, a], [, b]) => Number(b.severity === "error") - Number(a.severity === "error"),
    );
    return section("Diagnostics", errorsFirst, ([module, { severity, rule }]) => [
      element("span", `badge ${severity}`, severity),
      " ",
      this.moduleLink(module),
      element("span", "quiet", ` ${rule}`),
    ]);
  }

  private contents({ children }: Box): Child[] {
    return section("Contents", children, (child) => [
      button("link", () => this.actions.goTo({ box: child }), child.label),
      child.module === null && element("span", "quiet", ` ${counted(child.modules.length, "module")}`),
    ]);
  }

  private importRow(
    [from, to, kind, place]: PageImport,
    way: "outgoing" | "incoming",
    showsBothEnds: boolean,
  ): Child[] {
    const where = element("span", "quiet", ` ${place}${kind === "eager" ? "" : `, ${kind}`}`);
    if (showsBothEnds) return [this.moduleLink(from), where, " → ", this.moduleLink(to)];
    return [this.moduleLink(way === "outgoing" ? to : from), where];
  }

  private line({ module, place, text }: PageLine, tag: "code" | "span"): Child[] {
    return [module === null ? place : this.moduleLink(module, place), element("br", ""), element(tag, "", text)];
  }

  private moduleLink(module: number, label?: string): Child {
    return button(
      "link",
      () => this.actions.goTo({ box: this.tree.leaf(module) }),
      label ?? this.data.modules[module]?.name,
    );
  }
}

function section<Item>(title: string, items: readonly Item[], row: (item: Item) => Child[]): Child[] {
  if (items.length === 0) return [];
  const made = element(
    "section",
    "",
    element("h3", "", title, element("span", "quiet", ` ${items.length}`)),
    list(items, row),
  );
  made.ariaLabel = title;
  return [made];
}

function diagnostic({ severity, rule, message, place, code, notes }: PageDiagnostic): Child[] {
  return [
    element("span", `badge ${severity}`, `${severity}[${rule}]`),
    element("p", "", message),
    element("p", "quiet", place),
    code !== "" && element("code", "", code),
    notes.length > 0 &&
      element(
        "details",
        "",
        element("summary", "", "Notes and help"),
        ...notes.map((note) => element("p", "quiet", note)),
      ),
  ];
}
