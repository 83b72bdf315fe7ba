/** The bodies of real code that pyimport is measured on. */
import { fileURLToPath } from "node:url";
import type { Python } from "../../test/support/interpreters.js";
import { runOrThrow } from "../../test/support/run.js";
import { createVenv, installVenv, type Venv } from "../../test/support/venv.js";
import { modulesOfPackage, modulesOfStdlib } from "./modules.js";

const PACKAGES = {
  main: ["flask", "requests", "django", "sqlalchemy", "ansible", "matplotlib", "scipy", "sympy", "pandas"],
  second: ["fastapi", "celery", "sphinx", "scrapy", "sklearn"],
  stdlib: [],
} as const;

export type CorpusName = keyof typeof PACKAGES;
export const CORPUS_NAMES = Object.keys(PACKAGES);

export interface Subject {
  readonly name: string;
  readonly modules: readonly string[];
}

function requirementsFile(corpus: CorpusName): string {
  return fileURLToPath(new URL(`requirements/${corpus}.txt`, import.meta.url));
}

export function install(corpus: CorpusName, root: string, python: Python): Venv {
  return corpus === "stdlib" ? createVenv(root, python) : installVenv(root, ["-r", requirementsFile(corpus)], python);
}

export function subjectsOf(corpus: CorpusName, venv: Venv): Subject[] {
  if (corpus !== "stdlib") {
    return PACKAGES[corpus].map((name) => ({ name, modules: modulesOfPackage(venv.sitePackages, name) }));
  }
  const folder = runOrThrow(venv.python, ["-c", "import os; print(os.path.dirname(os.__file__))"]).trim();
  return [{ name: "stdlib", modules: modulesOfStdlib(folder) }];
}
