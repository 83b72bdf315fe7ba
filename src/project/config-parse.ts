import { parse, TomlError } from "smol-toml";
import type { FileSystem } from "../host/file-system.js";
import { UserError } from "../host/user-error.js";
import type { Launch } from "../simulator/launch.js";
import { parseCommand } from "./config-launch.js";
import { describeIssue } from "./config-problems.js";
import { configSchema, EVERY_RULE, type WrittenConfig, type WrittenEntryPoint } from "./config-schema.js";
import type { Config, ConfiguredSeverity } from "./config.js";

/** Undefined for a pyproject.toml with no `[tool.pyimport]`. */
export function parseConfig(
  fs: FileSystem,
  file: string,
  text: string,
  ruleNames: readonly string[],
): Config | undefined {
  const document = parseToml(file, text);
  const nested = (document.tool as Record<string, unknown> | undefined)?.pyimport;
  // A table that was moved to pyimport.toml with its header still means the same.
  const isBare = fs.paths.basename(file) === "pyimport.toml" && !(nested && Object.keys(document).length === 1);
  const table = isBare ? document : nested;
  return table === undefined ? undefined : resolve(fs, file, validate(file, table, ruleNames));
}

function parseToml(file: string, text: string): Record<string, unknown> {
  try {
    return parse(text, { integersAsBigInt: "asNeeded" });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "");
    throw new UserError(`${file}:${error.line}:${error.column}: not valid TOML: ${reason}`);
  }
}

function validate(file: string, table: unknown, ruleNames: readonly string[]): WrittenConfig {
  const schema = configSchema(ruleNames);
  const result = schema.safeParse(table, { reportInput: true });
  if (result.success) return result.data;
  const vocabulary = { keys: Object.keys(schema.shape), ruleNames };
  throw invalid(
    file,
    result.error.issues.flatMap((issue) => describeIssue(issue, vocabulary)),
  );
}

function invalid(file: string, problems: readonly string[]): UserError {
  return new UserError(`the configuration in ${file} is not valid:`, problems);
}

function resolve(fs: FileSystem, file: string, written: WrittenConfig): Config {
  const folder = fs.paths.dirname(file);
  return {
    file,
    folder,
    python: written.python ?? null,
    roots: (written.roots ?? []).map((root) => existingFolder(fs, file, "roots", root)),
    entryPoints: (written["entry-points"] ?? []).map((entry, index) => resolveLaunch(fs, file, entry, index)),
    exclude: written.exclude ?? [],
    select: written.select ?? null,
    ignore: written.ignore ?? [],
    strict: written.strict ?? false,
    severity: new Map(Object.entries(written.severity ?? {}) as [string, ConfiguredSeverity][]),
    perFileIgnores: Object.entries(written["per-file-ignores"] ?? {}).map(([pattern, rules]) => ({
      pattern,
      rules: rules.includes(EVERY_RULE) ? null : rules,
    })),
    baseline: written.baseline ? fs.paths.resolve(folder, written.baseline) : null,
    assumeInstalled: written["assume-installed"] ?? [],
  };
}

function resolveLaunch(fs: FileSystem, file: string, entry: WrittenEntryPoint, index: number): Launch {
  const key = `entry-points[${index}]`;
  const table = typeof entry === "string" || Array.isArray(entry) ? { launch: entry } : entry;
  const command = parseCommand(table.launch);
  if (!command) {
    throw invalid(file, [
      `${key}: ${JSON.stringify(table.launch)} must be a script, "-m MODULE", "-c CODE" or "MODULE:NAME"`,
    ]);
  }
  return { ...command, cwd: existingFolder(fs, file, `${key}.cwd`, table.cwd ?? "."), env: table.env ?? {} };
}

function existingFolder(fs: FileSystem, file: string, key: string, written: string): string {
  const folder = fs.paths.resolve(fs.paths.dirname(file), written);
  if (fs.kind(folder) !== "folder") throw invalid(file, [`${key}: there is no folder ${JSON.stringify(written)}`]);
  return folder;
}
