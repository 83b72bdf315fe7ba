/** What the page is given. A number is an index into `modules`. */

export type Kind = "eager" | "optional" | "deferred" | "typing";

export interface PageDiagnostic {
  readonly severity: "error" | "warning" | "info";
  readonly rule: string;
  readonly message: string;
  readonly place: string;
  readonly code: string;
  readonly notes: readonly string[];
}

export interface PageModule {
  readonly name: string;
  /** The groups that it lies in, outermost first, and then its own label. */
  readonly path: readonly string[];
  readonly isOutside: boolean;
  /** Its file, or what it is. */
  readonly description: string;
  readonly diagnostics: readonly PageDiagnostic[];
}

/** `place` is `line 3`, or for a folded package `shop/cart.py:3`. */
export type PageImport = readonly [from: number, to: number, kind: Kind, place: string];

/** A line of source. `module` is null where the view leaves the module out. */
export interface PageLine {
  readonly module: number | null;
  readonly place: string;
  readonly text: string;
}

export interface PageCrash {
  readonly entries: string;
  readonly steps: readonly PageLine[];
  readonly exception: string;
  readonly command: string;
}

export interface PageCycle {
  readonly verdict: "crashes" | "fragile" | "unknown" | "harmless";
  readonly headline: string;
  readonly modules: readonly number[];
  readonly crashes: readonly PageCrash[];
  readonly reservations: readonly string[];
  readonly cuts: readonly PageLine[];
}

export interface PageData {
  readonly title: string;
  readonly python: string;
  readonly modules: readonly PageModule[];
  readonly imports: readonly PageImport[];
  readonly cycles: readonly PageCycle[];
}

export function crashPaths({ crashes }: PageCycle): (number | null)[][] {
  return crashes.map(({ steps }) => steps.map(({ module }) => module));
}
