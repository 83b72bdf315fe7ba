/** How a file that is no test gets launched. */
import { isWithin } from "../../host/paths.js";
import type { ParsedModule } from "../../syntax/ast.js";
import { type ModuleName, moduleNameUnder } from "../module-names.js";
import type { Launcher } from "./launcher.js";
import type { ProjectLaunch, Subject } from "./subject.js";

const SHEBANG = /^#!/;

export function sourceFileSubject(launcher: Launcher, file: string): Subject {
  const { project } = launcher;
  const module = project.moduleOf(file);
  if (module?.isInPackage && !module.name.includes("-")) return packageModule(launcher, module, file);
  const parsed = project.world.sources.parse(file);
  const asNamespace = namedFromTop(launcher, file);
  if (!parsed || !module) return script(launcher, file);
  if (asNamespace && belongsInPackage(parsed, asNamespace)) return packageModule(launcher, asNamespace, file);
  const isImported = (): boolean =>
    project
      .importedNames()
      .importersOf(module.name)
      .some((importer) => importer !== file);
  if (isRunnable(parsed) || !isImported()) return script(launcher, file);
  return { ...packageModule(launcher, module, file), otherUses: () => [launcher.script(file, launcher.homeOf(file))] };
}

/** The script launch of a file that says it can be run. */
export function directLaunches(launcher: Launcher, file: string): ProjectLaunch[] {
  const parsed = launcher.project.world.sources.parse(file);
  return parsed && isRunnable(parsed) ? [launcher.script(file, launcher.homeOf(file))] : [];
}

/** Its name if every folder from the top of its project down is taken for a package. */
export function namedFromTop(launcher: Launcher, file: string): ModuleName | undefined {
  const { paths } = launcher.project.world.fs;
  const home = launcher.homeOf(file);
  return isWithin(paths, home, file) ? moduleNameUnder(home, file, paths) : undefined;
}

function packageModule(launcher: Launcher, module: ModuleName, file: string): Subject {
  const { fs } = launcher.project.world;
  const isMain = fs.paths.basename(file) === "__main__.py";
  const launchAs = (one: ModuleName): ProjectLaunch =>
    isMain ? launcher.running(one, file) : launcher.importing(one, file);
  const asScript = (): ProjectLaunch => launcher.script(file, launcher.homeOf(file));
  return {
    kind: "module",
    file,
    launch: launchAs(module),
    otherUses: () => {
      // `python pkg` runs a folder's __main__.py just as `python pkg/__main__.py` does.
      if (isMain) return [asScript()];
      const direct = directLaunches(launcher, file);
      return direct.length > 0 && module.isInPackage ? [launcher.running(module, file), ...direct] : direct;
    },
    otherLayouts: () => {
      const hasInit = fs.list(fs.paths.dirname(file))?.has("__init__.py");
      const renamed = otherNames(launcher, module, file).map(launchAs);
      return [...renamed, ...(hasInit ? [] : [asScript()]), ...withWholeCheckout(launcher, launchAs(module))];
    },
  };
}

function script(launcher: Launcher, file: string): Subject {
  const { fs } = launcher.project.world;
  const [home, folder] = [launcher.homeOf(file), fs.paths.dirname(file)];
  // Sphinx changes into the folder of conf.py; Alembic puts the folder above its own on sys.path.
  const cwd = fs.paths.basename(file) === "conf.py" ? folder : home;
  const alembic = [folder, fs.paths.dirname(folder)].find((one) => fs.list(one)?.has("script.py.mako"));
  const launch = launcher.script(file, cwd, alembic ? [fs.paths.dirname(alembic), home] : []);
  const fromElsewhere = launcher.script(file, cwd === home ? folder : home, launch.roots);
  return {
    kind: "script",
    file,
    launch,
    otherLayouts: () => [...(home === folder ? [] : [fromElsewhere]), ...withWholeCheckout(launcher, launch)],
  };
}

/** Named from the top of the project, and from just above the unbroken chain of `__init__.py` files. */
function otherNames(launcher: Launcher, module: ModuleName, file: string): ModuleName[] {
  const { fs } = launcher.project.world;
  let root = fs.paths.dirname(file);
  while (root !== module.root && fs.list(root)?.has("__init__.py")) root = fs.paths.dirname(root);
  const names = [namedFromTop(launcher, file), moduleNameUnder(root, file, fs.paths)];
  return names.filter((name): name is ModuleName => name !== undefined && name.root !== module.root);
}

/**
 * In a monorepo, one environment often holds all the projects, whatever each declares. A src/ with no manifest is put
 * on sys.path by an editor or a Makefile.
 */
export function withWholeCheckout(launcher: Launcher, launch: ProjectLaunch): ProjectLaunch[] {
  const sourceRoots = launcher.project.subprojects.flatMap(({ folder, manifest, roots }) =>
    roots.filter((root) => manifest.isInstallable || root !== folder),
  );
  return launcher.widened(launch, sourceRoots);
}

/** Whether a loose file uses relative imports, or says in its own words that it is run with `-m`. */
function belongsInPackage({ body, source }: ParsedModule, module: ModuleName): boolean {
  if (!module.isInPackage) return false;
  const hasRelativeImport = body.some((statement) => statement.kind === "ImportFrom" && statement.level > 0);
  return (hasRelativeImport && !source.mentions(SHEBANG)) || source.mentions(`-m ${module.name}`);
}

/** Whether a file says that it is run by Python itself. */
export function isRunnable({ body, source }: ParsedModule): boolean {
  const isMainGuard = (test: string): boolean => test.includes("__name__") && test.includes("__main__");
  return (
    source.mentions(SHEBANG) ||
    body.some((statement) => statement.kind === "If" && isMainGuard(source.slice(statement.test)))
  );
}
