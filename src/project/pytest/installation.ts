/** The pytest that an environment holds, and the plug-ins beside it. */
import { readText } from "../../host/text.js";
import type { World } from "../../simulator/world.js";
import { parseIni } from "../manifest/ini.js";

export interface Installation {
  /** Undefined where pytest is not installed. */
  readonly majorVersion: number | undefined;
  /** The module of each `pytest11` entry point, by the entry point's name. */
  readonly plugins: ReadonlyMap<string, string>;
}

export function installedMajorVersion(world: World): number | undefined {
  const version = world.distributions().named("pytest")?.version;
  return version === undefined ? undefined : parseInt(version);
}

export function readInstallation(world: World): Installation {
  const { fs } = world;
  const distributions = world.distributions();
  const entryPoints = distributions.all
    .filter((one) => distributions.named(one.normalizedName) === one)
    .map(({ path }) => parseIni(readText(fs, fs.paths.join(path, "entry_points.txt")) ?? ""))
    .flatMap((groups) => Object.entries(groups.get("pytest11") ?? {}));
  return {
    majorVersion: installedMajorVersion(world),
    plugins: new Map(entryPoints.map(([name, target]) => [name, target.replace(/[\s:[].*/s, "")])),
  };
}
