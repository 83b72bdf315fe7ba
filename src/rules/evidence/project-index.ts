/** A search of the whole project, made once, and only when an import has failed. */
import { isWithin } from "../../host/paths.js";
import { type Inquiry, perWorld } from "../inquiry.js";
import { bindingsOf, isImport } from "./bindings.js";
import { type Provider, providersOn } from "./providers.js";

/** Keeps a hint quick where the "project" turns out to be a home folder. */
const MAX_FOLDERS = 10_000;
const MAX_FOLDERS_ABOVE = 3;
const TOP_OF_PROJECT = [".git", "pyproject.toml", "pyimport.toml", "setup.py", "setup.cfg"];
const MAX_PACKAGE_FILES = 400;
const NOT_API = /^(__pycache__|tests?|_?vendor)$/;
const NOT_SOURCE = /^(__pycache__|node_modules|site-packages|dist-packages|\..*)$/;
const BUILD_OUTPUT = /^(build|dist)$/;

interface ProjectIndex {
  /** Shallowest first. */
  readonly files: string[];
  /** For a name, the folders that hold a module or a folder called so. */
  readonly holders: Map<string, string[]>;
}

const projectIndex = perWorld(({ world, paths }): ProjectIndex => {
  const index: ProjectIndex = { files: [], holders: new Map() };
  const folders = new Set([world.projectRoot]);
  const hold = (name: string, folder: string): void => {
    const holders = index.holders.get(name);
    if (!holders) index.holders.set(name, [folder]);
    else if (holders.at(-1) !== folder) holders.push(folder);
  };
  for (const folder of folders) {
    for (const [name, kind] of [...(world.fs.list(folder) ?? [])].sort(([a], [b]) => (a < b ? -1 : 1))) {
      const path = paths.join(folder, name);
      if (kind === "file" && name.endsWith(".py")) {
        index.files.push(path);
        hold(name.slice(0, -3), folder);
      } else if (kind === "folder" && folders.size < MAX_FOLDERS && isSourceFolder(name, () => world.fs.list(path))) {
        hold(name, folder);
        if (world.fs.realPath(path) === paths.join(world.fs.realPath(folder), name)) folders.add(path);
      }
    }
  }
  return index;
});

function isSourceFolder(name: string, list: () => ReadonlyMap<string, unknown> | undefined): boolean {
  const entries = NOT_SOURCE.test(name) ? undefined : list();
  if (!entries || entries.has("pyvenv.cfg") || entries.has("conda-meta")) return false;
  return !BUILD_OUTPUT.test(name) || entries.has("__init__.py");
}

/** The user's modules of a top-level name that lie outside `searchPath`, nearest to the file `near` first. */
export function providersOffPath(
  inquiry: Inquiry,
  name: string,
  searchPath: readonly string[],
  near: string,
): Provider[] {
  // The working folder lies outside the project when an installed command is the script.
  const folders = [
    ...(projectIndex(inquiry).holders.get(name) ?? []),
    inquiry.run.launch.cwd,
    ...foldersAbove(inquiry),
  ];
  const distance = (folder: string): number => inquiry.paths.relative(near, folder).split(inquiry.paths.sep).length;
  const offPath = folders.filter((folder) => !searchPath.includes(folder));
  return [
    ...providersOn(
      inquiry,
      name,
      offPath.sort((a, b) => distance(a) - distance(b)),
    ),
  ];
}

/** A project with nothing to mark its root may reach higher than the folder that we took for the root. */
const foldersAbove = perWorld(({ world, paths, run }): string[] => {
  const home = run.launch.env.HOME ?? run.launch.env.USERPROFILE;
  const has = (folder: string, names: readonly string[]): boolean =>
    names.some((name) => world.fs.list(folder)?.has(name));
  const subfolders = (folder: string): string[] =>
    [...(world.fs.list(folder) ?? [])]
      .filter(
        ([name, kind]) => kind === "folder" && isSourceFolder(name, () => world.fs.list(paths.join(folder, name))),
      )
      .map(([name]) => paths.join(folder, name))
      .sort();
  const folders: string[] = [];
  let isMarked = false;
  for (let inner = world.projectRoot, climbs = 0; climbs < MAX_FOLDERS_ABOVE && !has(inner, [".git"]); climbs++) {
    const folder = paths.dirname(inner);
    const isShared =
      paths.dirname(paths.dirname(folder)) === paths.dirname(folder) || (home && isWithin(paths, folder, home));
    isMarked ||= has(inner, TOP_OF_PROJECT);
    // The parent counts even so, for an import that starts with the name of the project's folder.
    if (isShared) return climbs === 0 ? [folder] : folders;
    const beside = isMarked
      ? [paths.join(folder, "src")]
      : subfolders(folder).filter((other) => other !== inner && !has(other, TOP_OF_PROJECT));
    folders.push(folder, ...beside);
    inner = folder;
  }
  return folders;
});

/** Whether it lies where a project keeps its top-level modules. */
export function isAtTop({ world, run, paths }: Inquiry, { entry }: Provider): boolean {
  return [world.projectRoot, run.launch.cwd].some((top) => entry === top || entry === paths.join(top, "src"));
}

/** The project's files that define `name` themselves, outside any block. */
export const filesDefining = perWorld((inquiry, name): string[] =>
  projectIndex(inquiry).files.filter((file) => defines(inquiry, file, name)),
);

export function defines({ world }: Inquiry, file: string, name: string): boolean {
  const parsed = world.sources.mentions(file, name) ? world.sources.parse(file) : undefined;
  return (parsed ? bindingsOf(parsed, name) : []).some(
    ({ effect, within, statement }) => effect === "binds" && within.length === 0 && !isImport(statement),
  );
}

/** The project's Python files with this base name, shallowest first. */
export function filesCalled(inquiry: Inquiry, name: string): string[] {
  return projectIndex(inquiry).files.filter((file) => inquiry.paths.basename(file) === name);
}

/** The files of a package that define `name`, shallowest first. Of a big library, only the upper part is read. */
export function packageFilesDefining(inquiry: Inquiry, packageFolder: string, name: string): string[] {
  const { world, paths } = inquiry;
  const folders = [packageFolder];
  const files: string[] = [];
  for (const folder of folders) {
    if (files.length >= MAX_PACKAGE_FILES || folders.length >= MAX_PACKAGE_FILES) break;
    for (const [entry, kind] of [...(world.fs.list(folder) ?? [])].sort(([a], [b]) => (a < b ? -1 : 1))) {
      if (kind === "folder" && !NOT_API.test(entry)) folders.push(paths.join(folder, entry));
      if (kind === "file" && entry.endsWith(".py")) files.push(paths.join(folder, entry));
    }
  }
  return files.filter((file) => defines(inquiry, file, name));
}
