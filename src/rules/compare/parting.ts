/** `explain --compare`: where one launch goes otherwise under two interpreters. */
import { topName } from "../../finders/dotted-names.js";
import type { Failure, ModuleRecord, Site } from "../../simulator/run.js";
import { describeLibrary, isInstalled } from "../evidence/libraries.js";
import type { Explanation } from "../explanation.js";
import type { Inquiry } from "../inquiry.js";
import { type Contender, explainParting } from "./reasons.js";
import { isAlike, modulesOf, type Step, stepsOf } from "./steps.js";

export interface Side {
  readonly explanation: Explanation;
  readonly inquiry: Inquiry;
}

export type Pair<T> = readonly [T, T];

export type Result =
  | { readonly kind: "found"; readonly modules: readonly ModuleRecord[] }
  | { readonly kind: "raises" | "caught"; readonly failure: Failure }
  /** It takes another branch, or has stopped already. */
  | { readonly kind: "not-run" };

export interface Parting {
  /** Null where it is the launch itself. */
  readonly site: Site | null;
  readonly results: Pair<Result>;
  readonly reason: string;
}

export interface Comparison {
  readonly sides: Pair<Explanation>;
  /** Short, and never equal. */
  readonly names: Pair<string>;
  readonly first: Parting | undefined;
  /** Where one of them fails and the other does not, if both survive the first parting. */
  readonly decisive: Parting | undefined;
  /** The installed packages that the project imports under both, in two versions. */
  readonly versions: readonly Pair<string>[];
}

export function compareRuns(one: Side, other: Side): Comparison {
  const names = namesOf(one, other);
  const [a, b] = [stepsOf(one.inquiry), stepsOf(other.inquiry)];
  const pairOf = ({ key }: Step): Pair<Step | undefined> => [
    a.find((step) => step.key === key),
    b.find((step) => step.key === key),
  ];
  const differs = (step: Step | undefined): step is Step => {
    const [left, right] = step ? pairOf(step) : [];
    return step !== undefined && !(left && right && isAlike(left, right));
  };
  const partingAt = (step: Step): Parting => {
    const [left, right] = pairOf(step);
    const contenders: Pair<Contender> = [
      { ...one, name: names[0], step: left },
      { ...other, name: names[1], step: right },
    ];
    return { site: step.site, results: [resultOf(left), resultOf(right)], reason: explainParting(contenders) };
  };
  const index = (a.length > b.length ? a : b).findIndex((_, at) => !(a[at] && b[at] && isAlike(a[at], b[at])));
  // A crash between two imports is a step that only one side has, and it comes before the other side's next.
  const candidates = [a[index], b[index]].filter(differs);
  const first = candidates.find(({ isFatal }) => isFatal) ?? candidates[0] ?? [...a, ...b].find(differs);
  const fatal = [...a, ...b].filter(({ isFatal }) => isFatal).filter(differs);
  const decisive = fatal.some(({ key }) => key === first?.key) ? undefined : fatal[0];
  return {
    sides: [one.explanation, other.explanation],
    names,
    first: first && partingAt(first),
    decisive: decisive && partingAt(decisive),
    versions: versionsOf(one.inquiry, other.inquiry, a),
  };
}

function resultOf(step: Step | undefined): Result {
  if (!step) return { kind: "not-run" };
  const { failure, isFatal } = step;
  return failure ? { kind: isFatal ? "raises" : "caught", failure } : { kind: "found", modules: modulesOf(step) };
}

function namesOf(...sides: Pair<Side>): Pair<string> {
  const ways: ((inquiry: Inquiry) => string)[] = [
    ({ world }) => `Python ${world.interpreter.version.slice(0, 2).join(".")}`,
    ({ world }) => `Python ${world.interpreter.version.join(".")}`,
    (inquiry) => inquiry.show(inquiry.world.interpreter.executable),
  ];
  const pairs = ways.map((name): Pair<string> => [name(sides[0].inquiry), name(sides[1].inquiry)]);
  return pairs.find(([left, right]) => left !== right) ?? ["the first", "the second"];
}

function versionsOf(one: Inquiry, other: Inquiry, steps: readonly Step[]): Pair<string>[] {
  const tops = new Set(steps.flatMap(modulesOf).map(({ name }) => topName(name)));
  return [...tops].flatMap((name): Pair<string>[] => {
    const [left, right] = [one, other].map((inquiry) => {
      const module = inquiry.moduleNamed(name);
      return module && isInstalled(inquiry, module) ? describeLibrary(inquiry, module) : undefined;
    });
    return left && right && left !== right ? [[left, right]] : [];
  });
}
