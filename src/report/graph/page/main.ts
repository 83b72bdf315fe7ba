/** The script of the page that `graph --format html` writes. */
import { Canvas } from "./canvas.js";
import { crashPaths, type PageData } from "./data.js";
import { button, type Child, element } from "./dom.js";
import css from "./page.css";
import { Panel } from "./panel.js";
import { Scene, type Selection } from "./scene.js";
import { type Box, Tree } from "./tree.js";

/** A larger cycle is shown in the packages that are open already. */
const LARGEST_REVEALED_CYCLE = 40;
const LEGEND = [
  ["crashing", "a cycle crashes here"],
  ["cycle", "in a cycle"],
  ["broken", "has an error"],
  ["late", "deferred or typing only"],
  ["outgoing", "imports"],
  ["incoming", "imported by"],
] as const;

class App {
  private readonly tree: Tree;
  private readonly panel: Panel;
  private readonly canvas: Canvas;
  private readonly search = element("input", "");
  private readonly aside = element("aside", "");
  private selection: Selection = null;

  constructor(private readonly data: PageData) {
    this.tree = new Tree(data);
    this.panel = new Panel(data, this.tree, {
      goTo: (selection) => this.goTo(selection),
      toggle: (box) => this.toggle(box),
    });
    const picture = element("div", "picture");
    const legend = element("ul", "legend", ...LEGEND.map(([key, text]) => element("li", "", element("i", key), text)));
    document.title = `${data.title} · import graph`;
    document.head.append(element("style", "", css));
    document.body.append(this.header(), element("main", "", picture, legend), this.aside);
    this.canvas = new Canvas(picture, new Scene(data, this.tree), this.tree, {
      onClick: (box) => this.select(box && { box }),
      onDoubleClick: (box) => this.toggle(box),
    });
    this.goTo(null);
  }

  private header(): HTMLElement {
    const { search } = this;
    Object.assign(search, { type: "search", placeholder: "Search modules  ( / )", ariaLabel: "Search modules" });
    search.addEventListener("input", () =>
      this.showInPanel(search.value.trim() ? this.panel.matches(this.matches()) : this.panel.describe(this.selection)),
    );
    search.addEventListener("keydown", ({ key }) => {
      const [best] = key === "Enter" ? this.matches() : [];
      if (best !== undefined) this.goTo({ box: this.tree.leaf(best) });
    });
    document.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.select(null);
      if (event.key !== "/" || event.target === search) return;
      event.preventDefault();
      search.select();
    });
    const reset = (): void => {
      this.tree.reset();
      this.goTo(null);
    };
    return element(
      "header",
      "",
      element("h1", "", this.data.title),
      search,
      button("plain", () => this.canvas.fit(), "Fit"),
      button("plain", reset, "Reset"),
    );
  }

  /** Names that end in the text come first, and short ones before long. */
  private matches(): number[] {
    const wanted = this.search.value.trim().toLowerCase();
    const scored = this.data.modules.flatMap(({ name, description, isOutside }, index) => {
      const lower = name.toLowerCase();
      const isMatch = lower.includes(wanted) || (!isOutside && description.toLowerCase().includes(wanted));
      return isMatch ? [{ index, score: name.length + (`.${lower}`.endsWith(`.${wanted}`) ? 0 : 1000) }] : [];
    });
    return scored.sort((a, b) => a.score - b.score).map(({ index }) => index);
  }

  private select(selection: Selection): void {
    this.selection = selection;
    this.canvas.highlight(selection);
    this.showInPanel(this.panel.describe(selection));
  }

  /** Selects, and unfolds what it takes to see the selection. */
  private goTo(selection: Selection): void {
    if (selection && "box" in selection) this.tree.reveal(selection.box);
    if (selection && "cycle" in selection) {
      const { cycle } = selection;
      const modules = cycle.modules.length <= LARGEST_REVEALED_CYCLE ? cycle.modules : crashPaths(cycle).flat();
      for (const module of modules) if (module !== null) this.tree.reveal(this.tree.leaf(module));
    }
    this.canvas.draw();
    this.select(selection);
    this.canvas.show(selection);
  }

  private toggle(box: Box): void {
    if (box.module !== null) return;
    box.isOpen = !box.isOpen;
    this.goTo({ box });
  }

  private showInPanel(children: readonly Child[]): void {
    this.aside.replaceChildren(element("div", "", ...children));
    this.aside.scrollTop = 0;
  }
}

new App(JSON.parse(document.getElementById("data")?.textContent ?? "") as PageData);
