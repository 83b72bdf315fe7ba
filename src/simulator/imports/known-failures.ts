/** A failed module is loaded afresh at each import. For one that fails on its last line, that can take for ever. */
import type { Machine } from "../machine.js";
import { Raised } from "../raised.js";
import type { ModuleValue } from "../values/module.js";
import { SearchPath } from "./search-path.js";

export interface KnownFailure {
  readonly raised: Raised;
  /** How many of its frames lie outside the module. */
  readonly outerFrames: number;
  readonly sysPath: string;
  readonly tries: number;
}

/** After so many failures, one more try would go no otherwise. */
const MOST_TRIES = 5;

/** At first only where the answer is not vouched for: a second try may find more loaded, and go otherwise. */
export function knownFailure(m: Machine, module: ModuleValue): Raised | undefined {
  const known = m.knownFailures.get(module.key);
  if (known === undefined || known.sysPath !== sysPathText(m)) return undefined;
  if (m.survey === null && m.uncertainty === 0 && known.tries < MOST_TRIES) return undefined;
  const { value, failure, standing } = known.raised;
  const inner = failure.frames.slice(known.outerFrames);
  if (inner.some(({ file }) => m.loading.some((loading) => loading.file === file))) return undefined;
  return new Raised(value, { ...failure, frames: [...m.traceback(), ...inner] }, standing);
}

export function noteFailure(m: Machine, module: ModuleValue, raised: Raised): void {
  if (raised.standing !== "import" || raised.doubt !== null || module.parsed === null || module.pathEdits.size > 0)
    return;
  // It may have failed only because an importer was half loaded.
  if (raised.failure.cause.kind !== "module-not-found" && metLoadingModule(m, module)) return;
  const tries = (m.knownFailures.get(module.key)?.tries ?? 0) + 1;
  m.knownFailures.set(module.key, { raised, outerFrames: m.traceback().length, sysPath: sysPathText(m), tries });
}

function metLoadingModule({ loaded }: Machine, failed: ModuleValue): boolean {
  const inside = loaded.slice(loaded.lastIndexOf(failed));
  return inside.some(({ timeline }) => timeline.some(({ target }) => target.state === "loading"));
}

function sysPathText(m: Machine): string {
  return SearchPath.ofSys(m).folders.join("\0");
}
