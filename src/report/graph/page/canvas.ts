/** The picture, drawn by Cytoscape. */
import cytoscape, { type Core, type EventObjectNode, type NodeCollection } from "cytoscape";
import { crashPaths } from "./data.js";
import type { Scene, Selection } from "./scene.js";
import { STYLE } from "./style.js";
import type { Box, Tree } from "./tree.js";

export interface CanvasEvents {
  onClick(box: Box | null): void;
  onDoubleClick(box: Box): void;
}

const MARGIN = 24;
/** Below the first, labels can't be read; above the second, a small graph looks silly. */
const ZOOM = { readable: 0.7, largest: 1.25 };

export class Canvas {
  private readonly cy: Core;

  constructor(
    container: HTMLElement,
    private readonly scene: Scene,
    private readonly tree: Tree,
    events: CanvasEvents,
  ) {
    this.cy = cytoscape({
      container,
      style: STYLE,
      minZoom: 0.03,
      maxZoom: 3,
      autoungrabify: true,
      autounselectify: true,
      boxSelectionEnabled: false,
    });
    this.cy.on("tap", ({ target }) => events.onClick(target === this.cy ? null : (tree.box(target.id()) ?? null)));
    this.cy.on("dbltap", "node", ({ target }: EventObjectNode) => {
      const box = tree.box(target.id());
      if (box) events.onDoubleClick(box);
    });
    // Dragging inside an open package moves the view, as it does outside.
    this.cy.on("add", "node", ({ target }: EventObjectNode) => void target.panify());
  }

  draw(): void {
    this.cy.batch(() => {
      this.cy.elements().remove();
      this.cy.add(this.scene.elements());
    });
  }

  highlight(selection: Selection): void {
    const { cy } = this;
    cy.batch(() => {
      cy.edges(".highlight").remove();
      cy.elements().removeClass("faded chosen");
      if (selection === null) return;
      const related = cy.add(this.scene.highlights(selection)).connectedNodes();
      const modules = "box" in selection ? selection.box.modules : selection.cycle.modules;
      const own = this.nodesOf(modules.map((module) => this.tree.shown(module)));
      const inner = "box" in selection ? own.edgesWith(own) : cy.collection();
      cy.nodes().not(".open").not(related).not(own).addClass("faded");
      cy.edges(".link").not(inner).addClass("faded");
      if ("box" in selection) this.nodesOf([selection.box]).addClass("chosen");
    });
  }

  fit(): void {
    this.frame(this.cy.nodes(), 0);
  }

  /** Brings what is selected into view, large enough to read if it is a single module. */
  show(selection: Selection): void {
    if (selection === null) return this.fit();
    if ("box" in selection) {
      const { box } = selection;
      const node = this.nodesOf([box]);
      this.frame(
        box.isOpen ? node : box.parent?.parent ? this.nodesOf([box.parent]) : this.cy.nodes(),
        box.isOpen ? 0 : ZOOM.readable,
      );
      if (!this.isInView(node)) this.cy.center(node);
      return;
    }
    const crashing = crashPaths(selection.cycle)
      .flat()
      .filter((module) => module !== null);
    this.frame(
      this.nodesOf((crashing.length > 0 ? crashing : selection.cycle.modules).map((module) => this.tree.shown(module))),
      0,
    );
  }

  private frame(nodes: NodeCollection, leastZoom: number): void {
    const { cy } = this;
    cy.fit(nodes, MARGIN);
    cy.zoom(Math.min(ZOOM.largest, Math.max(leastZoom, cy.zoom())));
    cy.center(nodes);
  }

  private isInView(node: NodeCollection): boolean {
    const [inner, outer] = [node.boundingBox(), this.cy.extent()];
    return inner.x1 >= outer.x1 && inner.x2 <= outer.x2 && inner.y1 >= outer.y1 && inner.y2 <= outer.y2;
  }

  private nodesOf(boxes: readonly Box[]): NodeCollection {
    const ids = new Set(boxes.map(({ id }) => id));
    return this.cy.nodes().filter((one) => ids.has(one.id()));
  }
}
