/** What the text report and the page both say about a cycle. */
import type { Crash, Cut, Cycle, Place, Reservation, Verdict } from "../../graph/model.js";
import { counted, displayPath, listed } from "../../rules/wording.js";

const MOST_ENTRIES = 6;
const MEANINGS: Readonly<Record<Verdict, string>> = {
  crashes: "can fail, depending on which is imported first",
  fragile: "works, but only just",
  unknown: "could not be followed to its end",
  harmless: "works whichever is imported first",
};

export function headlineOf({ modules, verdict, crashes }: Cycle): string {
  if (modules.length === 1) return "a module that is used by its own name before it has finished loading";
  const failing = new Set(crashes.flatMap(({ entries }) => entries));
  const meaning = modules.every((module) => failing.has(module))
    ? "fails whichever is imported first"
    : MEANINGS[verdict];
  return `a cycle of ${counted(modules.length, "module")} that ${meaning}`;
}

export function describeEntries({ entries }: Crash): string {
  const names = entries.map(({ name }) => name);
  return `Entered from ${listed(names, MOST_ENTRIES, "or")}`;
}

export function describePlace({ file, line }: Place, cwd: string): string {
  return `${displayPath(file, cwd)}:${line}`;
}

export function describeReservation({ kind, entry, place, detail }: Reservation, cwd: string): string {
  const at = place ? ` at ${describePlace(place, cwd)}` : "";
  const what = {
    swallowed: `a handler hides this error${at}: ${detail}`,
    branch: `code that may not run would raise this${at}: ${detail}`,
    stopped: `Python stops${at} with ${detail}`,
    undecided: `the outcome depends on ${detail}${at}`,
  }[kind];
  return `entered from ${entry.name}, ${what}`;
}

export function describeCut({ how }: Cut): string {
  return {
    defer: "move it into the functions that use it",
    bypass: "import from the module that defines the names",
    drop: "unused here: drop it, unless it is there for its effect",
    restructure: "needed at load time: code has to move",
  }[how];
}
