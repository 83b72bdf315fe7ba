/** A checkout as a whole: its files, the projects in it, and the name of each module. */
import { ancestorsOf, isWithin } from "../host/paths.js";
import { memoize, once } from "../host/remember.js";
import { UserError } from "../host/user-error.js";
import type { World } from "../simulator/world.js";
import { listImports } from "../syntax/imports.js";
import type { Config } from "./config.js";
import { discover, isPythonFile, type PathFilter } from "./discovery.js";
import { GitIgnore, IgnoreRules } from "./gitignore.js";
import { absoluteImportsOf, ImportedNames } from "./imported-names.js";
import type { Complain } from "./manifest/data.js";
import { isManifestFile } from "./manifest/dependency-files.js";
import { mergeManifests } from "./manifest/manifest.js";
import { readManifest } from "./manifest/read.js";
import { importRoots, type ModuleName, moduleNameUnder } from "./module-names.js";
import { type FolderRole, folderRoles } from "./roles.js";
import { companionsOf, declaresPackage, describeSubproject, type Subproject } from "./subprojects.js";

const IMPORT_ERRORS = ["ImportError", "ModuleNotFoundError"];

export class Project {
  readonly root: string;
  /** Every Python file and script, sorted. */
  readonly files: readonly string[];
  /** Those that the user's PATH arguments stand for. */
  readonly selected: readonly string[];
  /** Manifests, requirements files and lock files. */
  readonly metadataFiles: readonly string[];
  /** The one at `root` comes first, even where it has no manifest. */
  readonly subprojects: readonly [Subproject, ...Subproject[]];
  readonly gitIgnore: GitIgnore;
  readonly roleOf: (folder: string) => FolderRole;
  /** The sys.path entry that the files of a folder are named from. */
  readonly importRootOf: (folder: string) => string;
  /** What is wrong with each file that had to be passed over. */
  readonly problems = new Map<string, string>();
  readonly complain: Complain = (file, problem) => this.problems.set(file, problem);

  /** `selection` holds absolute paths; an empty one stands for everything. */
  constructor(
    readonly world: World,
    readonly config: Config,
    private readonly selection: readonly string[] = [],
  ) {
    const { fs } = world;
    this.root = world.projectRoot;
    this.gitIgnore = GitIgnore.around(fs, this.root);
    this.roleOf = folderRoles(fs, this.root);
    const { sources, metadata } = discover(fs, this.root, this.leavesOut(this.gitIgnore));
    const found = new Set([...sources, ...selection.flatMap((path) => this.namedOutright(path, sources))]);
    this.files = [...found].filter((file) => this.canBeNamed(file)).sort();
    this.selected = this.files.filter((file) => this.isSelected(file));
    this.metadataFiles = metadata.filter((file) => ["code", "tests"].includes(this.roleOf(fs.paths.dirname(file))));
    this.subprojects = this.findSubprojects();
    this.importRootOf = this.findImportRoots();
  }

  isSelected(path: string): boolean {
    const { paths } = this.world.fs;
    return this.selection.length === 0 || this.selection.some((chosen) => isWithin(paths, chosen, path));
  }

  /** Whether a file is among the selected ones, so neither ignored nor excluded. */
  includes(file: string): boolean {
    return this.selectedFiles().has(file);
  }

  private readonly selectedFiles = once(() => new Set(this.selected));

  /** Whether the user asked for this very file, or for the fixtures or vendored code that it is among. */
  isAskedFor(file: string): boolean {
    const { paths } = this.world.fs;
    const isPassedOver = (folder: string): boolean => ["data", "vendored"].includes(this.roleOf(folder));
    return this.selection.some((chosen) => chosen === file || (isWithin(paths, chosen, file) && isPassedOver(chosen)));
  }

  /** If so, an installed package of this top-level name is a release of the checkout, and is meant to lose to it. */
  readonly declaresPackage = memoize((name: string): boolean =>
    this.subprojects.some(({ manifest }) => declaresPackage(manifest, name)),
  );

  /** Undefined for a file that no import can reach, such as `bin/tool` or `notes.v2.py`. */
  moduleOf(file: string): ModuleName | undefined {
    const { paths } = this.world.fs;
    return moduleNameUnder(this.importRootOf(paths.dirname(file)), file, paths);
  }

  readonly subprojectOf = memoize((folder: string): Subproject => {
    const parent = this.world.fs.paths.dirname(folder);
    const own = this.subprojects.find((subproject) => subproject.folder === folder);
    return own ?? (parent === folder ? this.subprojects[0] : this.subprojectOf(parent));
  });

  /** The project's own folders that code in `folder` may count on finding on sys.path. */
  readonly sourceRootsFor = memoize((folder: string): readonly string[] => {
    const { fs } = this.world;
    const parent = fs.paths.dirname(folder);
    const subproject = this.subprojectOf(folder);
    const isTop = folder === subproject.folder || parent === folder;
    const inherited = isTop ? this.installedRoots(subproject) : this.sourceRootsFor(parent);
    // Django's commands and pytest-django both put the folder of manage.py on sys.path.
    return fs.list(folder)?.has("manage.py") ? [...new Set([folder, ...inherited])] : inherited;
  });

  private canBeNamed(file: string): boolean {
    const isLost = file.includes("\uFFFD") && this.world.fs.size(file) === undefined;
    if (isLost) this.complain(file, "its name is not valid UTF-8");
    return !isLost;
  }

  private installedRoots(own: Subproject): string[] {
    const installed = [own, ...companionsOf(own, this.subprojects, this.world.fs)];
    const roots = installed.flatMap(({ manifest, roots }) => (manifest.isInstallable ? roots : []));
    return [...new Set([...this.config.roots, ...roots])];
  }

  private leavesOut(gitIgnore: GitIgnore): PathFilter {
    const { exclude, folder } = this.config;
    const excluded = exclude.length > 0 ? new IgnoreRules(this.world.fs, folder, exclude) : undefined;
    return (path, kind) => excluded?.ignores(path, kind) === true || gitIgnore.ignores(path, kind);
  }

  /** What the user names is checked even where discovery passes it by, unless the configuration excludes it. */
  private namedOutright(path: string, discovered: readonly string[]): string[] {
    const { fs } = this.world;
    const kind = fs.kind(path);
    if (kind === undefined) throw new UserError(`there is no file or folder ${path}`);
    if (kind === "other") throw new UserError(`${path} is neither a regular file nor a folder`);
    const isLeftOut = this.leavesOut(GitIgnore.around(fs, path));
    if (kind === "file") return isPythonFile(fs, path) && !isLeftOut(path, kind) ? [path] : [];
    return discovered.some((file) => isWithin(fs.paths, path, file)) ? [] : discover(fs, path, isLeftOut).sources;
  }

  private findSubprojects(): [Subproject, ...Subproject[]] {
    const { fs } = this.world;
    const manifestFiles = this.metadataFiles.filter((file) => isManifestFile(fs.paths.basename(file)));
    const folders = new Set(manifestFiles.map((file) => fs.paths.dirname(file)));
    folders.delete(this.root);
    const nested = [...folders].flatMap((folder) => {
      const manifest = readManifest(this.world, folder, this.complain);
      // Inside a package, a manifest is most often just a linter's settings.
      const isProject = manifest && (manifest.isInstallable || !fs.list(folder)?.has("__init__.py"));
      return isProject ? [describeSubproject(fs, folder, manifest)] : [];
    });
    const manifest = readManifest(this.world, this.root, this.complain) ?? mergeManifests([]);
    return [describeSubproject(fs, this.root, manifest), ...nested];
  }

  private findImportRoots(): (folder: string) => string {
    const { fs } = this.world;
    const isPackage = (folder: string): boolean => fs.list(folder)?.has("__init__.py") ?? false;
    // A top folder with an __init__.py is a package, named from above, unless its manifest says otherwise.
    const tops = this.subprojects.filter(({ folder, manifest }) => manifest.isInstallable || !isPackage(folder));
    const outermost = ancestorsOf(fs.paths, this.root).find((folder) => !isPackage(folder)) ?? this.root;
    const boundaries = new Set([outermost, ...this.config.roots, ...tops.map(({ folder }) => folder)]);
    const nestedRoots = this.subprojects.flatMap(({ folder, roots }) => roots.filter((root) => root !== folder));
    const sourceRoots = new Set([...this.config.roots.filter((root) => root !== this.root), ...nestedRoots]);
    return importRoots(fs, {
      isBoundary: (folder) => boundaries.has(folder),
      isSourceRoot: (folder) => sourceRoots.has(folder),
      isDeclaredPackage: (folder) => {
        const { roots, manifest } = this.subprojectOf(folder);
        return roots.includes(fs.paths.dirname(folder)) && declaresPackage(manifest, fs.paths.basename(folder));
      },
      importedNames: this.importedNames,
    });
  }

  /** The top-level modules that the code somewhere imports with a handler for their absence, or as a fallback. */
  readonly optionalImports = once((): ReadonlySet<string> => {
    const imports = this.files.flatMap((file) => {
      const parsed = this.world.sources.parse(file);
      return parsed && IMPORT_ERRORS.some((name) => parsed.source.mentions(name)) ? listImports(parsed) : [];
    });
    const optional = imports.filter(({ isOptional, handling }) => isOptional || handling.length > 0);
    return new Set(
      optional.flatMap(({ statement }) => absoluteImportsOf(statement)).map((name) => name.replace(/\..*/, "")),
    );
  });

  /** Reads every file, so ask only when the layout leaves a question open. */
  readonly importedNames = once((): ImportedNames => {
    const { fs, sources } = this.world;
    const names = new ImportedNames();
    for (const file of this.files) {
      if (this.roleOf(fs.paths.dirname(file)) !== "data") names.add(file, sources.parse(file)?.body ?? []);
    }
    return names;
  });
}
