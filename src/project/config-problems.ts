/** Puts what zod found in the words of a TOML file. */
import type { core } from "zod/mini";
import { describeUnknownKey, describeUnknownRule } from "./config-names.js";
import { entryPointTable } from "./config-schema.js";

export interface Vocabulary {
  readonly keys: readonly string[];
  readonly ruleNames: readonly string[];
}

const TOML_TYPES: Readonly<Record<string, string>> = {
  string: "a string",
  boolean: "true or false",
  array: 'a list, such as ["…"]',
  object: "a table",
  record: "a table",
};

export function describeIssue(issue: core.$ZodIssue, vocabulary: Vocabulary): string[] {
  const place = describePath(issue.path);
  if (issue.code === "invalid_union") {
    const inner = issue.errors.find((issues) => !issues.some(isOfAnotherType));
    if (inner) return inner.flatMap((one) => describeIssue({ ...one, path: [...issue.path, ...one.path] }, vocabulary));
  }
  return describeProblems(issue, vocabulary).map((problem) => (place ? `${place}: ${problem}` : problem));
}

function isOfAnotherType(issue: core.$ZodIssue): boolean {
  return issue.code === "invalid_type" && issue.path.length === 0;
}

function describeProblems(issue: core.$ZodIssue, { keys, ruleNames }: Vocabulary): string[] {
  const [section] = issue.path;
  switch (issue.code) {
    case "unrecognized_keys":
      if (section === "severity") return issue.keys.map((key) => describeUnknownRule(key, ruleNames));
      return issue.keys.map((key) => describeUnknownKey(key, section ? Object.keys(entryPointTable.shape) : keys));
    case "invalid_key":
      return [section === "severity" ? describeUnknownRule(String(issue.path.at(-1)), ruleNames) : "must not be empty"];
    case "invalid_value":
      if (section === "severity") return [`must be one of ${issue.values.map((one) => `"${String(one)}"`).join(", ")}`];
      return [typeof issue.input === "string" ? describeUnknownRule(issue.input, ruleNames) : "must be a rule's name"];
    case "invalid_type":
      return [`must be ${TOML_TYPES[issue.expected] ?? issue.expected}`];
    case "invalid_union":
      return ['must be the words after `python`, such as "main.py" or "-m shop.worker"'];
    case "invalid_format":
      return ['must be the top-level name that is imported, such as "yaml"'];
    case "too_small":
      return ["must not be empty"];
    default:
      return [issue.message];
  }
}

function describePath(path: readonly PropertyKey[]): string {
  const steps = path.map((step) => {
    if (typeof step === "number") return `[${step}]`;
    return /^[\w-]+$/.test(String(step)) ? `.${String(step)}` : `.${JSON.stringify(step)}`;
  });
  return steps.join("").slice(1);
}
