/** The traced lookups, grouped under the line that asked for them. */
import { topName } from "../../finders/dotted-names.js";
import type { Explanation } from "../../rules/explanation.js";
import { quoteLine } from "../../rules/finding.js";
import type { TracedLookup } from "../../rules/trace.js";
import { counted } from "../../rules/wording.js";
import type { ImportSite, Site } from "../../simulator/run.js";
import { alignColumns, type Cell } from "../layout.js";
import { escapeForTerminal, type Style } from "../terminal.js";
import { type Step, stepsOf } from "./lookup-steps.js";
import { briefSite } from "./places.js";

/** With more lookups than this and no `--trace`, the steps that find nothing are left out. */
const MOST_LOOKUPS_IN_FULL = 6;
const MOST_FRAMES = 12;

/** Paragraphs of finished lines. */
export function renderTrace(explanation: Explanation, style: Style): string[][] {
  const { trace, focus, run } = explanation;
  const lookups = trace.filter((event) => event.kind === "lookup");
  if (lookups.length === 0 && focus !== undefined) return [[describeUntraced(explanation, focus)]];
  const isBrief = focus === undefined && run.outcome.status === "ok" && lookups.length > MOST_LOOKUPS_IN_FULL;
  const paragraphs = groupByLine(lookups).map((group) => {
    const site = group[0]?.lookup.site ?? null;
    const heading = site ? describeFrame(site, explanation) : "the launch";
    const chain =
      focus === undefined || focus === "all"
        ? []
        : chainOf(site).map((step) => `  imported by ${describeFrame(step, explanation)}`);
    return [
      style.bold(escapeForTerminal(heading)),
      ...chain.map((line) => style.dim(escapeForTerminal(line))),
      ...renderSteps(group, explanation, style, isBrief),
    ];
  });
  return isBrief ? [[...paragraphs.flat(), style.dim("(--trace NAME shows every step for one module)")]] : paragraphs;
}

function describeUntraced({ run }: Explanation, focus: string): string {
  const module = run.modules.get(focus);
  const reason = module?.loadedAtStartup
    ? "it is loaded while Python starts, and the project does not import it"
    : module
      ? "code puts it into sys.modules"
      : "nothing imports it";
  return escapeForTerminal(
    focus === "all" ? "this launch looks up no module" : `this launch never looks up ${focus}: ${reason}`,
  );
}

function groupByLine(lookups: readonly TracedLookup[]): TracedLookup[][] {
  const groups = new Map<unknown, TracedLookup[]>();
  for (const traced of lookups) {
    const { site } = traced.lookup;
    const key = site && `${site.module.name}:${site.file}:${site.statement?.start ?? site.start}`;
    const group = groups.get(key) ?? [];
    if (!group.some(({ lookup }) => lookup.name === traced.lookup.name)) groups.set(key, [...group, traced]);
  }
  return [...groups.values()];
}

function renderSteps(
  group: readonly TracedLookup[],
  explanation: Explanation,
  style: Style,
  isBrief: boolean,
): string[] {
  const paints: Record<Step["tone"], Style> = {
    miss: style.dim,
    found: style.green,
    failure: style.red,
    aside: style.yellow,
  };
  let count = 0;
  const rows = group.flatMap((traced) =>
    stepsOf(traced, explanation)
      .filter(({ tone }) => !isBrief || tone !== "miss")
      .map(({ place, result, tone }, index): Cell[] => {
        const number = isBrief ? "" : tone === "aside" || place === "" ? "   " : `${++count}. `;
        return [index === 0 ? traced.lookup.name : "", number + place, [result, paints[tone]]];
      }),
  );
  return alignColumns(rows);
}

/** The imports that led to the site's module, nearest first. */
function chainOf(site: ImportSite | null): ImportSite[] {
  const chain: ImportSite[] = [];
  for (let step = site?.module.importedAt; step; step = step.module.importedAt) chain.push(step);
  return chain;
}

function describeFrame(site: Site, explanation: Explanation): string {
  return `${briefSite(site, explanation)}  ${quoteLine(site)}`;
}

/** How the program gets to the failure. What libraries do among themselves is folded, but for their last line. */
export function renderRoute(explanation: Explanation, style: Style): string[] {
  const { run, focus } = explanation;
  const frames = run.outcome.status === "ok" ? [] : (run.outcome.failure?.frames ?? []);
  if (frames.length < 2) return [];
  const isShown = (frame: Site, index: number): boolean => {
    const isNearAnEnd = Math.min(index, frames.length - 1 - index) < MOST_FRAMES / 2;
    return focus === "all" || index === frames.length - 1 || (frame.module.owner === "project" && isNearAnEnd);
  };
  const rows: Cell[][] = [];
  let folded: Site[] = [];
  frames.forEach((frame, index) => {
    if (!isShown(frame, index)) return void folded.push(frame);
    const packages = [...new Set(folded.map(({ module }) => topName(module.name)))].slice(0, 4).join(", ");
    if (folded.length > 0) rows.push([[`… ${counted(folded.length, "line")} in ${packages}`, style.dim]]);
    rows.push([briefSite(frame, explanation), quoteLine(frame)]);
    folded = [];
  });
  return [style.bold("the way to the failure"), ...alignColumns(rows)];
}
