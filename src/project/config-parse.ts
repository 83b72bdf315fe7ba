import type { FileSystem } from "../host/file-system.js";
import { encodingProblem } from "../host/text.js";
import { UserError } from "../host/user-error.js";
import type { Launch } from "../simulator/launch.js";
import { parseCommand } from "./config-launch.js";
import { describeIssue } from "./config-problems.js";
import { configSchema, EVERY_RULE, type WrittenConfig, type WrittenEntryPoint } from "./config-schema.js";
import type { Config, ConfiguredSeverity } from "./config.js";
import { parseToml } from "./manifest/toml.js";

/** Control codes in Latin-1, and letters in most other legacy encodings. */
const MISREAD = /[\x80-\x9f]/;

/** Undefined for a pyproject.toml with no `[tool.pyimport]`. */
export function parseConfig(
  fs: FileSystem,
  file: string,
  text: string,
  ruleNames: readonly string[],
): Config | undefined {
  const toml = parseToml(text);
  if (!toml.ok) throw new UserError(`${file}:${toml.line}:${toml.column}: ${toml.problem}`, encodingHelp(fs, file));
  const { document } = toml;
  const nested = (document.tool as Record<string, unknown> | undefined)?.pyimport;
  // A table that was moved to pyimport.toml with its header still means the same.
  const isBare = fs.paths.basename(file) === "pyimport.toml" && !(nested && Object.keys(document).length === 1);
  const table = isBare ? document : nested;
  if (table === undefined) return undefined;
  const written = validate(fs, file, table, ruleNames);
  if (MISREAD.test(JSON.stringify(written))) throw invalid(fs, file, ["a value holds characters that cannot be read"]);
  return resolve(fs, file, written);
}

function validate(fs: FileSystem, file: string, table: unknown, ruleNames: readonly string[]): WrittenConfig {
  const schema = configSchema(ruleNames);
  const result = schema.safeParse(table, { reportInput: true });
  if (result.success) return result.data;
  const vocabulary = { keys: Object.keys(schema.shape), ruleNames };
  throw invalid(
    fs,
    file,
    result.error.issues.flatMap((issue) => describeIssue(issue, vocabulary)),
  );
}

function invalid(fs: FileSystem, file: string, problems: readonly string[]): UserError {
  return new UserError(`the configuration in ${file} is not valid:`, [...problems, ...encodingHelp(fs, file)]);
}

function encodingHelp(fs: FileSystem, file: string): string[] {
  const problem = encodingProblem(fs, file);
  return problem === undefined ? [] : [`help: ${problem}`];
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
    throw invalid(fs, file, [
      `${key}: ${JSON.stringify(table.launch)} must be a script, "-m MODULE", "-c CODE" or "MODULE:NAME"`,
    ]);
  }
  return { ...command, cwd: existingFolder(fs, file, `${key}.cwd`, table.cwd ?? "."), env: table.env ?? {} };
}

function existingFolder(fs: FileSystem, file: string, key: string, written: string): string {
  const folder = fs.paths.resolve(fs.paths.dirname(file), written);
  if (fs.kind(folder) !== "folder") throw invalid(fs, file, [`${key}: there is no folder ${JSON.stringify(written)}`]);
  return folder;
}
