import { closest, distance } from "fastest-levenshtein";
import { UserError } from "../host/user-error.js";

/** For names that come from the command line. */
export function requireRuleNames(names: readonly string[], ruleNames: readonly string[], flag: string): void {
  const unknown = names.find((name) => !ruleNames.includes(name));
  if (unknown !== undefined) throw new UserError(`${flag}: ${describeUnknownRule(unknown, ruleNames)}`);
}

export function describeUnknownRule(name: string, ruleNames: readonly string[]): string {
  return `there is no rule ${JSON.stringify(name)}; ${suggest(name, ruleNames) ?? "`pyimport rule` lists them"}`;
}

export function describeUnknownKey(name: string, keys: readonly string[]): string {
  return `there is no key ${JSON.stringify(name)}; ${suggest(name, keys) ?? `the keys are ${keys.join(", ")}`}`;
}

function suggest(written: string, known: readonly string[]): string | undefined {
  const name = written.toLowerCase().replaceAll("_", "-");
  const nearest = closest(name, known);
  const isTypo = distance(name, nearest) <= Math.max(2, name.length / 3);
  const meant = isTypo ? nearest : known.find((other) => name.length > 3 && other.includes(name));
  return meant && `did you mean "${meant}"?`;
}
