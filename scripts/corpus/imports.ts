/** Holds the prediction for `import M` against what CPython did. */
import { UNKNOWN_TEXT } from "../../src/simulator/evaluate/raising.js";
import type { World } from "../../src/simulator/world.js";
import type { Place } from "../../test/conformance/world.js";
import { describePrediction, exceptionText, predict, type Prediction } from "./prediction.js";
import type { Observation } from "./truth.js";

export type ImportVerdict =
  | "right"
  | "false error"
  /** The import works, but a name that it really binds is said to be missing. */
  | "false missing name"
  | "missed"
  /** The right exception, whose message depends on what only running could tell. */
  | "no message"
  /** CPython raises, but not what was predicted. */
  | "other exception"
  | "unknown";

export interface ImportResult {
  readonly truth: Observation["kind"];
  readonly verdict: ImportVerdict;
  readonly description: string;
}

function verdictOn(observation: Observation, { status, text }: Prediction): ImportVerdict {
  if (status === "unknown") return "unknown";
  if (observation.kind === "ok") return status === "ok" ? "right" : "false error";
  if (status === "error" && text === exceptionText({ type: observation.type, message: UNKNOWN_TEXT }))
    return "no message";
  if (status === "error") return text === exceptionText(observation) ? "right" : "other exception";
  // `ok` promises only that no import fails.
  return observation.kind === "import-failure" ? "missed" : "right";
}

export function judgeImport(world: World, place: Place, observation: Observation): ImportResult {
  const { module, kind } = observation;
  const ask = (code: string): Prediction => predict(world, { ...place, words: ["-c", code] });
  const result = (verdict: ImportVerdict, prediction: Prediction): ImportResult => {
    const real = kind === "ok" ? kind : exceptionText(observation);
    const description = `import ${module}\n  predicted: ${describePrediction(prediction)}\n  CPython:   ${real}`;
    return { truth: kind, verdict, description };
  };

  // Where all is well, one replay answers for the import and for its names.
  const names =
    kind === "ok" && module !== "__future__" ? observation.names.filter((name) => name !== "__warningregistry__") : [];
  const withNames = names.length > 0 ? ask(`import ${module}\nfrom ${module} import ${names.join(", ")}`) : undefined;
  const alone = withNames?.status === "ok" ? withNames : ask(`import ${module}`);
  if (alone.status === "ok" && withNames?.status === "error") return result("false missing name", withNames);
  return result(verdictOn(observation, alone), alone);
}
