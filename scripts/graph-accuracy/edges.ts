/** The imports that `graph` finds in an installed package, against those that grimp finds. */
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run, runCli, runOrThrow } from "../../test/support/run.js";
import type { Venv } from "../../test/support/venv.js";
import { PEERS } from "../benchmark/workspace.js";

interface Edge {
  readonly from: string;
  readonly to: string;
  readonly line: number;
}

interface Difference extends Edge {
  readonly side: "only pyimport" | "only grimp";
}

/** The source line of an edge, and what CPython says of a name in a package. */
interface Witness {
  code(edge: Edge): string;
  bindsModule(dottedName: string): boolean;
  isInAll(dottedName: string): boolean;
}

const GRIMP = `
import grimp, json, sys
graph = grimp.build_graph(sys.argv[1], cache_dir=None)
print(json.dumps([
    {"from": module, "to": target, "line": detail["line_number"]}
    for module in graph.modules
    for target in graph.find_modules_directly_imported_by(module)
    for detail in graph.get_import_details(importer=module, imported=target)
]))`;

export function compareWithGrimp(venv: Venv, name: string, scratch: string): boolean {
  const [cwd, tools] = [join(scratch, "project"), join(scratch, "tools")];
  cpSync(join(venv.sitePackages, name), join(cwd, name), {
    recursive: true,
    filter: (path) => !path.endsWith("__pycache__"),
  });
  writeFileSync(join(cwd, "pyproject.toml"), "");
  const grimp = PEERS.filter((peer) => peer.startsWith("grimp"));
  runOrThrow(venv.python, [
    "-m",
    "pip",
    "install",
    "--quiet",
    "--disable-pip-version-check",
    "--target",
    tools,
    ...grimp,
  ]);
  const theirs = JSON.parse(
    runOrThrow(venv.python, ["-B", "-c", GRIMP, name], { cwd, env: { PYTHONPATH: tools } }),
  ) as Edge[];
  const report = runCli(["graph", "--python", venv.root, "--format", "json", "--no-cache"], { cwd });
  const { imports: ours } = JSON.parse(report.stdout) as { imports: (Edge & { file: string })[] };

  const files = new Map(ours.map(({ from, file }) => [from, join(cwd, file)]));
  const witness: Witness = {
    code: ({ from, line }) => readFileSync(files.get(from) ?? "", "utf8").split("\n")[line - 1] ?? "",
    isInAll: (dottedName) => {
      const code = `from ${parentOf(dottedName)} import __all__; assert "${dottedName.split(".").at(-1)}" in __all__`;
      return run(venv.python, ["-c", code], { cwd }).status === 0;
    },
    bindsModule: (dottedName) => {
      const code = `from ${parentOf(dottedName)} import ${dottedName.split(".").at(-1)} as it; print(getattr(it, "__name__", ""))`;
      const { status, stdout } = run(venv.python, ["-c", code], { cwd });
      return status !== 0 || stdout.trim() === dottedName;
    },
  };
  const differences = [...lacking(ours, theirs, "only pyimport"), ...lacking(theirs, ours, "only grimp")];
  const explained = differences.map((one) => ({ ...one, reason: reasonFor(one, differences, witness) }));
  const shared = new Set(ours.map(keyOf)).size - differences.filter(({ side }) => side === "only pyimport").length;
  console.log(
    `\n${name}: ${shared} imports agree with ${grimp.join()} in importer, module and line; ${differences.length} differ.`,
  );
  for (const { side, from, line, to, reason } of explained)
    console.log(`  ${side}: ${from}:${line} → ${to}: ${reason ?? "UNEXPLAINED"}`);
  return shared > 0 && explained.every(({ reason }) => reason !== undefined);
}

function reasonFor(one: Difference, all: readonly Difference[], witness: Witness): string | undefined {
  if (one.side === "only pyimport" && /import_module\(|__import__\(/.test(witness.code(one)))
    return "a call, and no import statement";
  if (one.side === "only pyimport" && / import \*/.test(witness.code(one)) && witness.isInAll(one.to))
    return "a star import loads it through `__all__`";
  if (one.side === "only grimp" && one.from === one.to) return "a module that imports itself";
  const isOnItsLine = ({ from, line }: Edge): boolean => from === one.from && line === one.line;
  const submodule =
    one.side === "only grimp" ? one : all.find((other) => isOnItsLine(other) && parentOf(other.to) === one.to);
  return submodule && !witness.bindsModule(submodule.to)
    ? "CPython takes that name from the package, where it is no submodule"
    : undefined;
}

function lacking(edges: readonly Edge[], others: readonly Edge[], side: Difference["side"]): Difference[] {
  const known = new Set(others.map(keyOf));
  return edges.filter((edge) => !known.has(keyOf(edge))).map(({ from, to, line }) => ({ from, to, line, side }));
}

function keyOf({ from, to, line }: Edge): string {
  return `${from} ${to} ${line}`;
}

function parentOf(name: string): string {
  return name.slice(0, name.lastIndexOf("."));
}
