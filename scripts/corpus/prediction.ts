import { replay } from "../../src/simulator/replay.js";
import type { Site } from "../../src/simulator/run.js";
import type { World } from "../../src/simulator/world.js";
import type { Command } from "../../test/conformance/sandbox.js";
import { launchOf } from "../../test/conformance/world.js";

export interface Prediction {
  readonly status: "ok" | "error" | "unknown";
  /** The exception as Python prints it, or what is in doubt. */
  readonly text: string;
  readonly place: string;
}

export function exceptionText({ type, message }: { readonly type: string; readonly message: string }): string {
  return `${type}: ${message}`;
}

function placeOf(site: Site | null): string {
  return site ? `${site.file}:${site.source.position(site.start).line}` : "";
}

export function predict(world: World, command: Command): Prediction {
  const { outcome } = replay(world, launchOf(command.words, command));
  if (outcome.status === "ok") return { status: "ok", text: "", place: "" };
  return outcome.status === "error"
    ? { status: "error", text: exceptionText(outcome.failure), place: placeOf(outcome.failure.site) }
    : { status: "unknown", text: outcome.doubt.what, place: placeOf(outcome.doubt.site) };
}

export function describePrediction({ status, text, place }: Prediction): string {
  return status === "ok" ? status : `${status}, ${text} at ${place}`;
}
