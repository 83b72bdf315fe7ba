/** Says a project's launch as words after `python` that need no other folder or variable. */
import type { PlatformPath } from "node:path";
import type { Launch, LaunchTarget } from "../../simulator/launch.js";
import type { World } from "../../simulator/world.js";
import { portablePath } from "../folders.js";
import { PytestConfigs } from "../pytest/config-file.js";
import { installedMajorVersion } from "../pytest/installation.js";
import { pytestLaunch } from "../pytest/launch.js";
import { readSettings } from "../pytest/settings.js";
import { type Invocation, pythonString, scriptWord } from "./launcher.js";
import type { ProjectLaunch } from "./subject.js";

type PlainTarget = Exclude<LaunchTarget, { kind: "plan" }>;

/** Launches from where the user stands, plainest first. The last one spells out all that `launch` relies on. */
export function reproductions(world: World, launch: ProjectLaunch, invocation: Invocation): Launch[] {
  const { paths } = world.fs;
  const here = (target: LaunchTarget): Launch => ({ ...invocation, flags: launch.flags, args: launch.args, target });
  if (launch.pytest) return pytestReproductions(world, launch, launch.pytest.paths, invocation);
  const { target } = launch;
  if (target.kind === "plan") return [launch];
  const moved =
    target.kind === "script"
      ? { ...target, path: scriptWord(portablePath(invocation.cwd, paths.resolve(launch.cwd, target.path), paths)) }
      : target;
  if (launch.cwd === invocation.cwd && launch.roots.length === 0) return [here(target)];
  const spelt = target.kind === "code" ? importsWithPath(launch, target.code, invocation.cwd, paths) : [];
  return [
    moved,
    ...[...spelt, inItsFolder(launch, target, invocation.cwd, paths)].map((code) => ({ kind: "code", code }) as const),
  ].map(here);
}

function importsWithPath({ cwd, roots }: ProjectLaunch, code: string, from: string, paths: PlatformPath): string[] {
  const all = [cwd, ...roots].filter((root) => root !== from);
  const choices = all.length > 1 ? [all.slice(0, 1), all] : [all];
  return choices.map((folders) => `import sys; sys.path[:0] = ${pathList(folders, from, paths)}; ${code}`);
}

function inItsFolder(launch: ProjectLaunch, target: PlainTarget, from: string, paths: PlatformPath): string {
  const { cwd, roots } = launch;
  const first = target.kind === "script" ? paths.dirname(paths.resolve(cwd, target.path)) : cwd;
  const modules = [...(cwd === from ? [] : ["os"]), ...(target.kind === "code" ? [] : ["runpy"]), "sys"];
  return [
    `import ${modules.join(", ")}`,
    ...(cwd === from ? [] : [`os.chdir(${pythonString(portablePath(from, cwd, paths))})`]),
    `sys.path[:1] = ${pathList([first, ...roots], cwd, paths)}`,
    codeThatRuns(target),
  ].join("; ");
}

function codeThatRuns(target: PlainTarget): string {
  switch (target.kind) {
    case "code":
      return target.code;
    case "module":
      return `runpy.run_module(${pythonString(target.name)}, run_name='__main__', alter_sys=True)`;
    case "script":
      return `runpy.run_path(${pythonString(target.path)}, run_name='__main__')`;
  }
}

function pytestReproductions(
  world: World,
  launch: ProjectLaunch,
  tests: readonly string[],
  invocation: Invocation,
): Launch[] {
  const { fs } = world;
  const args = tests.map((path) => scriptWord(portablePath(invocation.cwd, path, fs.paths)));
  const plain: Launch = { ...invocation, flags: [], args, target: { kind: "module", name: "pytest" } };
  const missing = [launch.cwd, ...launch.roots].filter((root) => root !== invocation.cwd);
  if (missing.length === 0) return [pytestLaunch(world, plain)];
  // Its complaints were heard when the launch was planned.
  const { pythonPath, config } = readSettings(
    fs,
    new PytestConfigs(fs, () => undefined, installedMajorVersion(world)),
    plain,
  );
  const folders = [...new Set([...pythonPath, ...missing])].map((root) =>
    portablePath(config.folder ?? invocation.cwd, root, fs.paths),
  );
  const option = `pythonpath=${folders.map((folder) => (/[\s']/.test(folder) ? `"${folder}"` : folder)).join(" ")}`;
  return [plain, { ...plain, args: ["-o", option, ...args] }].map((one) => pytestLaunch(world, one));
}

function pathList(folders: readonly string[], from: string, paths: PlatformPath): string {
  return `[${folders.map((folder) => pythonString(portablePath(from, folder, paths))).join(", ")}]`;
}
