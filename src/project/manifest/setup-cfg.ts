import { assignments, type Ini, linesOf } from "./ini.js";
import { type Manifest, rootsOfPackageFolders } from "./manifest.js";

export function readSetupCfg(ini: Ini, file: string): Partial<Manifest> {
  const options = ini.get("options") ?? {};
  const find = ini.get("options.packages.find") ?? {};
  const name = ini.get("metadata")?.name;
  const requirements = [
    options.install_requires,
    options.tests_require,
    options.setup_requires,
    ...Object.values(ini.get("options.extras_require") ?? {}),
  ].flatMap(linesOf);
  const isFile = (line: string): boolean => line.startsWith("file:");
  return {
    name,
    requiresPython: options.python_requires,
    isInstallable: name !== undefined || ini.has("options"),
    roots: [...rootsOfPackageFolders(assignments(linesOf(options.package_dir))), ...linesOf(find.where)],
    packages: [options.packages, find.include].flatMap(itemsOf).filter((item) => !item.endsWith(":")),
    // A semicolon parts two requirements, unless a marker with its quoted value follows.
    requirements: requirements.filter((line) => !isFile(line)).flatMap((line) => line.split(/;(?![^;]*["'])\s*/)),
    requirementFiles: requirements.filter(isFile).flatMap((line) => itemsOf(line.slice("file:".length))),
    entryPoints: assignments(Object.values(ini.get("options.entry_points") ?? {}).flatMap(linesOf)).map(
      ([name, target]) => ({ name, target, file }),
    ),
  };
}

function itemsOf(value: string | undefined): string[] {
  return (value ?? "").split(/[\s,]+/).filter(Boolean);
}
