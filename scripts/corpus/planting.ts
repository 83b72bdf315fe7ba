/** Plants one mistake at a time in a copy of a package, and holds the prediction against CPython. */
import { cpSync, existsSync, readdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readCrash } from "../../test/conformance/cpython.js";
import { worldAt, type Place } from "../../test/conformance/world.js";
import { run } from "../../test/support/run.js";
import type { Mistake } from "./mistakes.js";
import { describePrediction, exceptionText, predict } from "./prediction.js";

export interface MistakeResult {
  readonly kind: Mistake["kind"];
  readonly breaksTheImport: boolean;
  readonly verdict: "right" | "false error" | "wrong";
  readonly description: string;
}

/** In the working folder, the copy hides the installed package and counts as the user's own code. */
export function copyPackage(name: string, sitePackages: string, folder: string): void {
  // With their times, the files' bytecode stays good.
  cpSync(join(sitePackages, name), join(folder, name), { recursive: true, preserveTimestamps: true });
  // A wheel's extension modules look for their shared libraries beside the package.
  for (const libraries of readdirSync(sitePackages).filter((entry) => entry.endsWith(".libs"))) {
    symlinkSync(join(sitePackages, libraries), join(folder, libraries));
  }
}

function whilePlanted<T>({ file, contents }: Mistake, look: () => T): T {
  const original = existsSync(file) ? `${file}-original` : undefined;
  if (original) renameSync(file, original);
  if (contents !== null) writeFileSync(file, contents);
  try {
    return look();
  } finally {
    rmSync(file, { force: true });
    if (original) renameSync(original, file);
  }
}

export function judgeMistake(module: string, place: Place, mistake: Mistake): MistakeResult {
  const command = { ...place, words: ["-c", `import ${module}`] };
  const { prediction, ran } = whilePlanted(mistake, () => ({
    prediction: predict(worldAt(place), command),
    ran: run(command.python, command.words, command),
  }));
  const crash = ran.status === 0 ? undefined : readCrash(ran.stderr);
  const real = crash?.kind === "raised" ? exceptionText(crash) : (crash?.kind ?? "ok");
  const isRight = crash
    ? prediction.status === "error" && prediction.text.trimEnd() === real
    : prediction.status === "ok";
  const lastFrame = crash?.kind === "raised" ? crash.frames.at(-1) : undefined;
  return {
    kind: mistake.kind,
    breaksTheImport: crash !== undefined,
    verdict: isRight ? "right" : !crash && prediction.status === "error" ? "false error" : "wrong",
    description: [
      `import ${module}, with ${mistake.description}`,
      `  predicted: ${describePrediction(prediction)}`,
      `  CPython:   ${real}${lastFrame ? ` at ${lastFrame.file}:${lastFrame.line}` : ""}`,
    ].join("\n"),
  };
}
