/** What is timed against what. */
import { join } from "node:path";
import { ring, tangle } from "./cycles.js";
import { atTheEnd, atTheTop, edit, inLastFunction, type Change } from "./edits.js";
import type { TreeName, Workspace } from "./workspace.js";

export interface Entrant {
  readonly name: string;
  readonly cwd: string;
  /** Asked for only if the entrant runs, since it may have to be installed. */
  command(): string[];
  /** Any other exit code means that it did not do the work. */
  readonly exitCodes: readonly number[];
  /** Prepares one run, and returns what undoes that. */
  prepare?(): () => void;
}

export interface Target {
  readonly entrant: string;
  readonly against: string;
  readonly atMost?: number;
}

export interface Contest {
  readonly entrants: readonly Entrant[];
  readonly targets: readonly Target[];
}

const RUFF = "ruff analyze graph";
const PYLINT = "pylint, import checks";
const COLD_CHECK = "pyimport check --no-cache";
const COLD_GRAPH = "pyimport graph --no-cache";
const EDITED_CHECK = "pyimport check, top-level code edited";
const FUNCTION_EDITED_CHECK = "pyimport check, a function edited";
const PYLINT_CHECKS = "import-error,no-name-in-module,cyclic-import,relative-beyond-top-level,import-self";
/** pylint's exit code has a bit for each kind of message; 1 and 32 are its own failures. */
const PYLINT_EXIT_CODES = Array.from({ length: 16 }, (_, bits) => bits * 2);
/** Nearly every module of its tree imports each of these. */
const EDITED_FILES = { sympy: "sympy/core/add.py", django: "django/utils/functional.py" };

export const CONTESTS: Readonly<Record<string, (workspace: Workspace, cli: string) => Contest>> = {
  sympy: (workspace, cli) => ({
    entrants: onTree(workspace, cli, "sympy"),
    targets: [
      { entrant: COLD_GRAPH, against: RUFF, atMost: 1 },
      { entrant: COLD_CHECK, against: RUFF, atMost: 2 },
      { entrant: EDITED_CHECK, against: RUFF, atMost: 1 },
      { entrant: FUNCTION_EDITED_CHECK, against: RUFF, atMost: 1 },
    ],
  }),
  django: (workspace, cli) => ({
    entrants: onTree(workspace, cli, "django"),
    targets: [{ entrant: COLD_CHECK, against: PYLINT, atMost: 1 / 30 }],
  }),
  pandas: (workspace, cli) => {
    const cwd = workspace.generated("script", SCRIPT);
    const words = ["explain", "-c", "import pandas"];
    const real = "python -c 'import pandas'";
    return {
      entrants: [
        other(real, cwd, () => [workspace.python(), "-c", "import pandas"], [0]),
        ...explaining(workspace, cli, cwd, words),
      ],
      targets: explainTargets(real, 1),
    };
  },
  script: (workspace, cli) => {
    const cwd = workspace.generated("script", SCRIPT);
    const node = other("node -e 0", cwd, () => [process.execPath, "-e", "0"], [0]);
    return {
      entrants: [node, ...explaining(workspace, cli, cwd, ["explain", "main.py"])],
      targets: explainTargets(node.name, 2),
    };
  },
  "tenfold-tree": (workspace, cli) =>
    scaling(workspace, cli, [1, 10], (count) => [`SymPy × ${count}`, workspace.copiesOfSympy(count)]),
  ring: (workspace, cli) =>
    scaling(workspace, cli, [200, 2000], (size) => [
      `${size} modules`,
      workspace.generated(`ring-${size}`, ring(size)),
    ]),
  tangle: (workspace, cli) =>
    scaling(workspace, cli, [200, 2000], (size) => [
      `${size} modules`,
      workspace.generated(`tangle-${size}`, tangle(size)),
    ]),
};

const SCRIPT = { "main.py": "import os\n" };

function onTree(workspace: Workspace, cli: string, tree: TreeName): Entrant[] {
  const cwd = workspace.tree(tree);
  const python = workspace.python();
  const ours = (name: string, ...words: string[]): Entrant => pyimport(workspace, cli, name, cwd, words);
  // Each in a copy of its own, so that it spoils no other run's cache.
  const editing = (name: string, label: string, change: Change): Entrant => {
    const copy = workspace.tree(tree, label);
    return {
      ...pyimport(workspace, cli, name, copy, ["check"]),
      prepare: () => edit(join(copy, EDITED_FILES[tree]), change),
    };
  };
  const peer = (name: string, [program = "", ...words]: string[], exitCodes = [0, 1]): Entrant =>
    other(name, cwd, () => [workspace.peer(program), ...words], exitCodes);
  const sitePackages = `import sys, glob; sys.path += glob.glob(${JSON.stringify(join(python, "../../lib/*/site-packages"))})`;
  const pylint = ["--disable=all", `--enable=${PYLINT_CHECKS}`, "--persistent=n", `--init-hook=${sitePackages}`];
  return [
    peer(RUFF, ["ruff", "analyze", "graph"], [0]),
    ours(COLD_GRAPH, "graph", "--no-cache"),
    ours(COLD_CHECK, "check", "--no-cache"),
    editing(EDITED_CHECK, "top-level", atTheEnd),
    editing(FUNCTION_EDITED_CHECK, "function", inLastFunction),
    ours("pyimport check, nothing changed", "check"),
    peer("grimp", ["python", "-c", `import grimp; grimp.build_graph("${tree}", cache_dir=None)`], [0]),
    peer("ty check", ["ty", "check", "--python", python, "--output-format", "concise"]),
    peer("pyrefly check", ["pyrefly", "check", tree, "--python-interpreter-path", python]),
    other("pyright, with cycles", cwd, () => [process.execPath, workspace.pyright(), "--pythonpath", python], [0, 1]),
    peer(PYLINT, ["pylint", ...pylint, tree], PYLINT_EXIT_CODES),
  ];
}

const SAME_EXPLAIN = "pyimport explain, nothing changed";
const NEW_EXPLAIN = "pyimport explain, project changed";
const COLD_EXPLAIN = "pyimport explain --no-cache";

function explaining(workspace: Workspace, cli: string, cwd: string, words: readonly string[]): Entrant[] {
  const changed = workspace.generated("changing-script", SCRIPT);
  return [
    pyimport(workspace, cli, SAME_EXPLAIN, cwd, words),
    {
      ...pyimport(workspace, cli, NEW_EXPLAIN, changed, words),
      prepare: () => edit(join(changed, "pyproject.toml"), atTheTop),
    },
    pyimport(workspace, cli, COLD_EXPLAIN, cwd, [...words, "--no-cache"]),
  ];
}

function explainTargets(against: string, atMost: number): Target[] {
  return [SAME_EXPLAIN, NEW_EXPLAIN].map((entrant) => ({ entrant, against, atMost }));
}

function scaling(
  workspace: Workspace,
  cli: string,
  sizes: readonly [small: number, large: number],
  treeOf: (size: number) => [label: string, folder: string],
): Contest {
  const pairs = ["check", "graph"].map((command) => {
    const entrantFor = (size: number): Entrant => {
      const [label, cwd] = treeOf(size);
      return pyimport(workspace, cli, `pyimport ${command} --no-cache, ${label}`, cwd, [command, "--no-cache"]);
    };
    return [entrantFor(sizes[0]), entrantFor(sizes[1])] as const;
  });
  return {
    entrants: pairs.flat(),
    targets: pairs.map(([small, large]) => ({ entrant: large.name, against: small.name })),
  };
}

function pyimport(workspace: Workspace, cli: string, name: string, cwd: string, words: readonly string[]): Entrant {
  return other(name, cwd, () => [process.execPath, cli, ...words, "--python", workspace.python()], [0, 1]);
}

function other(name: string, cwd: string, command: () => string[], exitCodes: readonly number[]): Entrant {
  return { name, cwd, command, exitCodes };
}
