/** What has been found so far: one diagnostic for each cause. */
import type { Launch } from "../../simulator/launch.js";
import type { Diagnostic, Severity } from "../diagnostic.js";
import { listed } from "../wording.js";

interface Cause {
  readonly diagnostic: Diagnostic;
  readonly launch: Launch | undefined;
  /** `file:line` of each import that trips over it. */
  readonly places: Set<string>;
}

const RANK: Readonly<Record<Severity, number>> = { error: 0, warning: 1, info: 2 };

export class Findings {
  private readonly causes = new Map<string, Cause>();

  constructor(private readonly showPath: (file: string) => string) {}

  has({ causeKey }: Diagnostic): boolean {
    return this.causes.has(causeKey);
  }

  /** The first diagnostic of the highest severity speaks for its cause. */
  add(diagnostic: Diagnostic, launch?: Launch): void {
    const known = this.causes.get(diagnostic.causeKey);
    if (!known || RANK[diagnostic.severity] < RANK[known.diagnostic.severity]) {
      this.causes.set(diagnostic.causeKey, { diagnostic, launch, places: known?.places ?? new Set() });
    }
    this.addPlace(diagnostic);
  }

  addPlace(diagnostic: Diagnostic): void {
    if (diagnostic.excerpt) this.causes.get(diagnostic.causeKey)?.places.add(this.placeOf(diagnostic));
  }

  diagnostics(): Diagnostic[] {
    const causes = [...this.causes.values()];
    const spotOf = ({ file, line, column }: Diagnostic): string => `${file}:${line}:${column}`;
    // What crashes in one launch may get by on luck, or be in doubt, in another. The gravest word on a spot stands.
    const gravest = new Map<string, number>();
    for (const { diagnostic } of causes) {
      gravest.set(spotOf(diagnostic), Math.min(RANK[diagnostic.severity], gravest.get(spotOf(diagnostic)) ?? Infinity));
    }
    const distinct = causes.filter(
      ({ diagnostic }) => !diagnostic.excerpt || RANK[diagnostic.severity] === gravest.get(spotOf(diagnostic)),
    );
    return distinct.map(({ diagnostic, places }) => {
      const others = [...places].filter((place) => place !== this.placeOf(diagnostic)).sort();
      const notes = others.length > 0 ? [`the same cause shows at ${listed(others, 4)}`] : [];
      return { ...diagnostic, notes: [...diagnostic.notes, ...notes] };
    });
  }

  launches(): Map<string, Launch> {
    return new Map([...this.causes].flatMap(([key, { launch }]) => (launch ? [[key, launch]] : [])));
  }

  private placeOf({ file, line }: Diagnostic): string {
    return `${this.showPath(file)}:${line}`;
  }
}

/** By place, so that the order is the same in every locale. */
export function inReadingOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);
  return diagnostics.toSorted(
    (a, b) => compare(a.file, b.file) || a.line - b.line || a.column - b.column || compare(a.causeKey, b.causeKey),
  );
}
