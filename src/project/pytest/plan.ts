/** pytest's collection as steps for the simulator. */
import { ancestorsOf } from "../../host/paths.js";
import { remember } from "../../host/remember.js";
import type { PlanStep } from "../../simulator/launch.js";
import type { ModuleName } from "../module-names.js";
import type { Collector } from "./collect.js";
import type { Installation } from "./installation.js";
import { locateModule } from "./locate.js";
import { nameFromPath, pytestNameOf } from "./naming.js";
import { Plugins } from "./plugins.js";

/** What is known of a real command line. `check` goes without, since it judges the project in any environment. */
interface Circumstances {
  readonly installation?: Installation;
  /** False where `-P` or `-I` keeps the working folder off sys.path. */
  readonly hasWorkingFolder?: boolean;
}

export class CollectionPlan {
  readonly steps: PlanStep[] = [];
  private readonly conftests = new Set<string>();
  private readonly fileByName = new Map<string, string>();
  /** The project's part of sys.path, as the steps so far leave it. */
  private readonly searchPath: string[];
  private readonly plugins: Plugins;

  /** `roots` are the project's folders that are on sys.path before pytest adds any. */
  constructor(
    private readonly collector: Collector,
    roots: readonly string[],
    { installation, hasWorkingFolder = true }: Circumstances = {},
  ) {
    this.searchPath = [...(hasWorkingFolder ? [collector.settings.cwd] : []), ...roots];
    this.plugins = new Plugins(collector, (name) => this.fileOf(name), installation);
  }

  /** What pytest does before it collects: itself, `pythonpath`, plug-ins, the conftest.py files nearest to hand. */
  start(anchors: readonly string[]): this {
    const { world, settings } = this.collector;
    const { fs } = world;
    this.steps.push({ kind: "import", name: "pytest" });
    for (const path of settings.pythonPath.toReversed()) this.addPath(path, "front", "pytest's pythonpath setting");
    this.importAll(this.plugins.atStart());
    if (this.plugins.has("django") && settings.findsDjangoProject) this.addDjangoProject();
    for (const anchor of anchors) {
      const isFolder = fs.kind(anchor) === "folder";
      const testFolders = this.collector
        .entriesOf(anchor)
        .filter((entry) => fs.paths.basename(entry).startsWith("test"));
      for (const folder of isFolder ? [anchor, ...testFolders] : [fs.paths.dirname(anchor)]) this.loadConftests(folder);
    }
    return this;
  }

  collect(file: string): this {
    this.loadConftests(this.collector.world.fs.paths.dirname(file));
    if (!this.conftests.has(file)) this.load(file);
    return this;
  }

  /** What collecting a file leaves on sys.path, without the file's own code. */
  passBy(file: string): this {
    this.loadConftests(this.collector.world.fs.paths.dirname(file));
    this.addRootOf(this.nameOf(file), file);
    return this;
  }

  loadConftests(folder: string): void {
    for (const file of this.collector.conftestsOf(folder)) {
      if (this.conftests.has(file)) continue;
      this.conftests.add(file);
      if (this.nameOf(file).name === "conftest") {
        this.steps.push({ kind: "forget", name: "conftest" });
        this.fileByName.delete("conftest");
      }
      this.load(file);
    }
  }

  /** pytest-django looks for manage.py at or above each path on the command line, and then in the working folder. */
  private addDjangoProject(): void {
    const { world, settings } = this.collector;
    const { fs } = world;
    const folder = [...settings.paths, settings.cwd]
      .flatMap((path) => ancestorsOf(fs.paths, path))
      .find((one) => fs.list(one)?.has("manage.py"));
    if (folder !== undefined) this.addPath(folder, "front", "added by pytest-django for manage.py");
  }

  private importAll(names: readonly string[]): void {
    for (const name of names) this.steps.push({ kind: "import", name });
  }

  private load(file: string): void {
    const module = this.nameOf(file);
    if (this.collector.settings.importMode === "importlib") this.loadByPath(module, file);
    else this.loadByName(module, file);
    this.importAll(this.plugins.wantedBy(file));
  }

  /** The name may lead to another file: one that took it earlier, or one ahead on sys.path. */
  private loadByName(module: ModuleName, file: string): void {
    const { world, settings } = this.collector;
    this.addRootOf(module, file);
    const found = remember(this.fileByName, module.name, () => this.fileOf(module.name) ?? file);
    this.importAll([module.name]);
    const isExcused = settings.allowsMismatch || world.fs.paths.basename(file) === "__init__.py";
    if (found === file || isExcused || world.fs.realPath(found) === world.fs.realPath(file)) return;
    // pytest names a package by its folder.
    this.steps.push(mismatch(module.name, found.replace(/[\\/]__init__\.py$/, ""), file));
  }

  private loadByPath(module: ModuleName, file: string): void {
    const { fs } = this.collector.world;
    const name = module.isInPackage
      ? module.name
      : nameFromPath(file, this.collector.settings.config.rootdir, fs.paths);
    const earlier = remember(this.fileByName, name, () => file);
    if (earlier !== file && this.conftests.has(file)) {
      const message = `Plugin already registered under a different name: ${file}=<module '${name}' from '${earlier}'>`;
      this.steps.push({ kind: "fail", type: "ValueError", message, file });
    }
    const steps: PlanStep[] = [{ kind: "import-file", name, file }];
    let folder = fs.paths.basename(file) === "__init__.py" ? fs.paths.dirname(file) : file;
    for (let parts = name.split(".").slice(0, -1); parts.length > 0; parts = parts.slice(0, -1)) {
      folder = fs.paths.dirname(folder);
      const init = fs.paths.join(folder, "__init__.py");
      steps.unshift({ kind: "import-file", name: parts.join("."), file: fs.kind(init) === "file" ? init : folder });
    }
    this.steps.push(...steps);
  }

  private addRootOf({ root }: ModuleName, file: string): void {
    const { world, settings } = this.collector;
    if (settings.importMode === "importlib") return;
    const origin = `added by pytest for ${world.fs.paths.basename(file)}`;
    this.addPath(root, settings.importMode === "append" ? "back" : "front", origin);
  }

  private addPath(path: string, at: "front" | "back", origin: string): void {
    if (at === "front" && this.searchPath[0] !== path) this.searchPath.unshift(path);
    else if (!this.searchPath.includes(path)) this.searchPath.push(path);
    this.steps.push({ kind: "add-path", path, at, origin });
  }

  private fileOf(name: string): string | undefined {
    return locateModule(this.collector.world, name, this.searchPath)?.file ?? undefined;
  }

  private nameOf(file: string): ModuleName {
    return pytestNameOf(this.collector, file, this.searchPath);
  }
}

function mismatch(name: string, earlier: string, file: string): PlanStep {
  if (/(^|\.)conftest$/.test(name)) {
    return {
      kind: "fail",
      type: "ImportPathMismatchError",
      message: `('${name}', '${earlier}', PosixPath('${file}'))`,
      file,
    };
  }
  const message = [
    "import file mismatch:",
    `imported module '${name}' has this __file__ attribute:`,
    `  ${earlier}`,
    "which is not the same as the test file we want to collect:",
    `  ${file}`,
    "HINT: remove __pycache__ / .pyc files and/or use a unique basename for your test file modules",
  ].join("\n");
  return { kind: "fail", type: "CollectError", message, file };
}
