/** The shape of the configuration. schemas/pyimport.schema.json is generated from it. */
import * as z from "zod/mini";

function described<Schema extends z.ZodMiniType>(schema: Schema, description: string): z.ZodMiniOptional<Schema> {
  return z.optional(schema).check(z.describe(description));
}

const text = z.string().check(z.minLength(1));
const texts = z.array(text);
const launch = z.union([text, texts]);

export const entryPointTable = z.strictObject({
  launch: launch.check(z.describe("The words after `python`, as one string or as a list.")),
  cwd: described(text, "The folder that it is started in."),
  env: described(z.record(z.string(), z.string()), "Environment variables that it is started with."),
});

const entryPoint = z.union([text, texts, entryPointTable]);
const severity = z.enum(["error", "warning", "info", "off"]);

export type WrittenEntryPoint = z.infer<typeof entryPoint>;

export interface WrittenConfig {
  python?: string;
  roots?: string[];
  "entry-points"?: WrittenEntryPoint[];
  exclude?: string[];
  "assume-installed"?: string[];
  select?: string[];
  ignore?: string[];
  strict?: boolean;
  severity?: Partial<Record<string, z.infer<typeof severity>>>;
  "per-file-ignores"?: Record<string, string[]>;
  baseline?: string;
}

export const EVERY_RULE = "all";

export function configSchema(ruleNames: readonly string[]): z.ZodMiniType<WrittenConfig> & { shape: object } {
  const rule = z.enum(ruleNames);
  return z.strictObject({
    python: described(text, "An interpreter or a virtual environment."),
    roots: described(texts, "The folders that modules are imported from. Found from the layout if left out."),
    "entry-points": described(z.array(entryPoint), "Ways of starting the program: the words after `python`."),
    exclude: described(texts, "Files and folders to leave out, as lines of .gitignore."),
    "assume-installed": described(
      z.array(z.string().check(z.regex(/^[^.\s-]+$/))),
      "Top-level modules that are there when the program runs, though not installed here.",
    ),
    select: described(z.array(rule), "Report only these rules."),
    ignore: described(z.array(rule), "Never report these rules."),
    strict: described(z.boolean(), "Warnings fail the check too."),
    severity: described(z.partialRecord(rule, severity), "Another severity for a rule."),
    "per-file-ignores": described(
      z.record(text, z.array(z.enum([...ruleNames, EVERY_RULE]))),
      "Rules not to report in the files that match a line of .gitignore.",
    ),
    baseline: described(text, "A file of known findings, which are not reported again."),
  });
}

export function configJsonSchema(ruleNames: readonly string[]): object {
  return {
    title: "pyimport configuration",
    description: "pyimport.toml, or [tool.pyimport] in pyproject.toml.",
    ...z.toJSONSchema(configSchema(ruleNames), { target: "draft-7" }),
  };
}
