import { afterAll, expect } from "vitest";
import { makeTempFolder, removeFolder, type Files } from "../support/files.js";
import { tempProject, tempVenv } from "../support/project.js";
import { run, runCli } from "../support/run.js";
import { createVenv } from "../support/venv.js";

const EMPTY_VENV = createVenv(makeTempFolder());
afterAll(() => removeFolder(EMPTY_VENV.root));

export interface GraphJson {
  modules: { name: string; origin: string; file: string | null; members?: string[] }[];
  imports: { from: string; to: string; line: number; kind: string; file: string }[];
  cycles: {
    modules: string[];
    crashes: boolean;
    verdict: string;
    failures: {
      file: string;
      line: number;
      exception: { type: string; message: string };
      entries: string[];
      launch: string[];
      steps: { module: string; line: number }[];
    }[];
    reservations: { kind: string; entry: string; detail: string }[];
    cuts: { from: string; to: string; line: number; how: string }[];
  }[];
}

/** A project on disk, with the CLI and the real interpreter at hand. `installed` goes into site-packages. */
export function project(files: Files, installed?: Files) {
  const cwd = tempProject({ "pyproject.toml": "", ...files });
  const venv = installed ? tempVenv(installed) : EMPTY_VENV;
  const cli = (...words: string[]) => runCli([...words, "--python", venv.root, "--no-cache"], { cwd });
  const output = (...words: string[]) => {
    const { status, stdout, stderr } = cli(...words);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return stdout;
  };
  const graph = (...words: string[]) => JSON.parse(output("graph", ...words, "--format", "json")) as GraphJson;
  return {
    cwd,
    cli,
    output,
    graph,
    python: (...words: string[]) => run(venv.python, words, { cwd }),
    names: (...words: string[]) => graph(...words).modules.map(({ name }) => name),
    edges: (...words: string[]) =>
      graph(...words).imports.map(
        ({ from, to, line, kind }) => `${from}:${line} ${to}${kind === "eager" ? "" : ` ${kind}`}`,
      ),
  };
}

/** `shop.orders` crashes when it is imported first; `shop.customers` doesn't. */
export const ONE_SIDED = {
  "shop/__init__.py": "",
  "shop/orders.py": "import shop.customers\n\nclass Order: pass\n",
  "shop/customers.py": "from shop.orders import Order\n\ndef newest():\n    return Order()\n",
};
