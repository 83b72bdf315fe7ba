/** Failures that are real, and yet no fault of the project's imports. */
import type { Failure } from "../../simulator/run.js";
import type { Examination } from "./examination.js";
import { chainOf, dependsOnLayout, failureOf, isCycle } from "./failures.js";
import { isImportedByPlatform, needsAnotherPlatform } from "./platforms.js";
import type { Trial } from "./trials.js";

export function isExcused({ world, dependencies }: Examination, failure: Failure): boolean {
  const chain = chainOf(failure);
  // Code that raises of its own accord, for want of settings or arguments, does what it was written to do.
  if (chain.every(({ cause }) => cause.kind === "raised")) return true;
  return chain.some(
    (link) =>
      needsAnotherPlatform(world, link) ||
      (link.cause.kind === "module-not-found" && dependencies.accountsFor(link.cause.lookup.name)),
  );
}

/** Whether it is the launch that was a bad guess. `loaded` holds the files that some launch ran to their end. */
export function isMisjudged({ project }: Examination, { subject, run }: Trial, loaded: ReadonlySet<string>): boolean {
  const failure = failureOf(run);
  if (!failure || !["module", "script", "helper"].includes(subject.kind) || isCycle(failure)) return false;
  return (dependsOnLayout(failure) && loaded.has(subject.file)) || isImportedByPlatform(project, subject.file);
}

export function loadedFiles(trials: readonly Trial[]): Set<string> {
  const files = new Set<string>();
  for (const { run } of trials) {
    // The main module stays in sys.modules however it ends.
    const failed = failureOf(run) && run.main;
    for (const module of run.loaded) {
      if (module.file !== null && module.state === "loaded" && module !== failed) files.add(module.file);
    }
  }
  return files;
}
