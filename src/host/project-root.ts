import type { FileSystem } from "./file-system.js";
import { ancestorsOf, isWithin } from "./paths.js";
import { homeFolder, type Variables } from "./surroundings.js";

type Folders = Pick<FileSystem, "paths" | "kind" | "realPath">;

export interface Checkout {
  readonly fs: Folders;
  readonly env: Variables;
  readonly projectRoot: string;
}

const PROJECT_MARKERS = ["pyproject.toml", "pyimport.toml", "setup.py", "setup.cfg", ".git"];
const COMMAND_FOLDERS = ["bin", "Scripts"];

/** The project around the working folder, or around `subjects` (a script, or paths to check) if they lie elsewhere. */
export function findProjectRoot(fs: Folders, env: Variables, cwd: string, subjects: readonly string[] = []): string {
  const { paths } = fs;
  const own = projectAround(fs, env, cwd);
  const real = subjects.map((subject) => fs.realPath(paths.resolve(cwd, subject)));
  const path = ancestorsOf(paths, real[0] ?? cwd).find((top) => real.every((each) => isWithin(paths, top, each)));
  if (!path || fs.kind(path) === undefined) return own;
  if (isWithin(paths, own, path) && !isSharedFolder(fs, env, own)) return own;
  if (fs.kind(path) === "folder") return projectAround(fs, env, path);
  const other = projectAround(fs, env, paths.dirname(path));
  // An installed command, such as gunicorn, works on the project in which it is started.
  return COMMAND_FOLDERS.includes(paths.basename(other)) && !hasProjectMarker(fs, other) ? own : other;
}

/**
 * The nearest folder that looks like the top of a project, else the nearest that is no package. The search stops below
 * the home folder: a repository of dotfiles doesn't make everything in it one project.
 */
function projectAround(fs: Folders, env: Variables, start: string): string {
  const folders = ancestorsOf(fs.paths, start).filter((folder) => folder === start || !isSharedFolder(fs, env, folder));
  const isPackage = (folder: string): boolean => fs.kind(fs.paths.join(folder, "__init__.py")) === "file";
  return (
    folders.find((folder) => hasProjectMarker(fs, folder)) ?? folders.find((folder) => !isPackage(folder)) ?? start
  );
}

function hasProjectMarker(fs: Folders, folder: string): boolean {
  const has = (name: string): boolean => fs.kind(fs.paths.join(folder, name)) !== undefined;
  // In a package, setup.py is an ordinary module.
  return PROJECT_MARKERS.some((marker) => has(marker) && !(marker === "setup.py" && has("__init__.py")));
}

/** Whether a folder holds far more than one project: the root, the home folder, or one between them. */
function isSharedFolder(fs: Folders, env: Variables, folder: string): boolean {
  return fs.paths.dirname(folder) === folder || isWithin(fs.paths, folder, fs.realPath(homeFolder(env)));
}

/**
 * Whether a path may have come with the checkout, and so must be neither run nor believed. That goes for the project
 * and any repository around it, for a link that leads into them, and for one that leads out of them.
 */
export function isInCheckout({ fs, env, projectRoot }: Checkout, path: string): boolean {
  const { paths } = fs;
  const root = fs.realPath(projectRoot);
  const home = fs.realPath(homeFolder(env));
  const checkouts = ancestorsOf(paths, root).filter((folder) => {
    if (paths.dirname(folder) === folder || folder === home) return false;
    return fs.kind(paths.join(folder, ".git")) !== undefined || (folder === root && !isSharedFolder(fs, env, root));
  });
  const places = ancestorsOf(paths, path).map((step) => fs.realPath(step));
  return checkouts.some((checkout) => places.some((place) => isWithin(paths, checkout, place)));
}
