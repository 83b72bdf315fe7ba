/** What a project needs and this environment lacks. A replay goes on past such a module as though it were there. */
import { normalizeDistribution } from "../host/distributions.js";
import { isWithin } from "../host/paths.js";
import { memoize, once } from "../host/remember.js";
import { readText } from "../host/text.js";
import type { Assumption } from "../simulator/world.js";
import { isBuiltModule } from "./built-modules.js";
import { provides, resembles, sharesNamespace, withCompanions } from "./suppliers.js";
import {
  distributionIn,
  isLockFile,
  isManifestFile,
  readRequirements,
  scriptRequirements,
} from "./manifest/dependency-files.js";
import { isForAnotherPython } from "./manifest/markers.js";
import type { Project } from "./project.js";

/** Files that a tool runs, so that the tool is there whenever they run. Patterns are for paths with forward slashes. */
const HOST_TOOLS: readonly (readonly [file: RegExp, distribution: string])[] = [
  [/\/setup\.py$/, "setuptools"],
  [/\/conf\.py$|\/docs?\//, "sphinx"],
  [/\/noxfile\.py$/, "nox"],
  [/\/tasks(\.py$|\/)/, "invoke"],
  [/\/fabfile(\.py$|\/)/, "fabric"],
  [/\/conftest\.py$|\/test[^/]*(\.py$|\/)|_test\.py$/, "pytest"],
];

/** So many distributions have, between them, requirements and import names that no table of ours foresees. */
const MANY_ABSENT = 15;

interface Requirement {
  /** Normalised. */
  readonly name: string;
  readonly text: string;
  readonly file: string;
}

export class Dependencies {
  /** The declared distributions that were needed and are absent, each with the file that declares it. */
  readonly missed = new Map<string, string>();

  constructor(private readonly project: Project) {}

  readonly isAssumedInstalled: Assumption = (name, site) => {
    const { world } = this.project;
    if (world.isAssumedInstalled?.(name, site)) return true;
    // With no site, it is the collection plan that asks for pytest.
    if (site === null) return name === "pytest";
    const { file } = site;
    // A library's own imports are left alone: it may only be trying out an extra that the project happens to declare.
    if (!world.fs.paths.isAbsolute(file) || world.ownerOf(file) !== "project") return false;
    return this.accountsFor(name) || this.isSuppliedTo(file, name) || isBuiltModule(this.project, name, file);
  };

  /** Whether a declared distribution that is absent would supply the module. If so, it counts as missed. */
  readonly accountsFor = memoize((name: string): boolean => {
    const supplier = this.supplierAmong(this.absent(), name);
    if (supplier === undefined) return false;
    const applicable = this.requirements().filter(
      ({ text }) => !isForAnotherPython(text, this.project.world.interpreter),
    );
    const bringer = this.declared().has(supplier)
      ? applicable.find((one) => one.name === supplier)
      : applicable.find((one) => this.absentAmong([one.text]).includes(supplier));
    if (bringer) this.missed.set(bringer.name, bringer.file);
    return true;
  });

  areManyAbsent(): boolean {
    return this.absent().length >= MANY_ABSENT;
  }

  /** Normalised names. */
  readonly declared = once((): ReadonlySet<string> => new Set(this.requirements().map(({ name }) => name)));

  /** Those of the manifests first, and those of lock files last. */
  private readonly requirements = once((): Requirement[] => {
    const { world, subprojects, metadataFiles, complain } = this.project;
    const { paths } = world.fs;
    const lists = [
      ...subprojects.flatMap(({ folder, manifest }) =>
        manifest.requirementFiles.map((file) => paths.resolve(folder, file)),
      ),
      ...metadataFiles.filter((file) => !isManifestFile(paths.basename(file))),
    ].sort((a, b) => Number(isLockFile(paths.basename(a))) - Number(isLockFile(paths.basename(b))));
    const inManifests = subprojects.flatMap(({ folder, manifest }) => {
      const files = metadataFiles.filter((one) => paths.dirname(one) === folder && isManifestFile(paths.basename(one)));
      const texts = files.map((file) => readText(world.fs, file) ?? "");
      return manifest.requirements.map(
        (text) => [files[texts.findIndex((one) => one.includes(text))] ?? files[0] ?? folder, [text]] as const,
      );
    });
    const found: Requirement[] = [];
    const named = new Set<string>();
    for (const [file, texts] of [...inManifests, ...readRequirements(world.fs, lists, complain)]) {
      for (const text of texts) {
        const [name] = distributionsIn([text]);
        // A lock file holds the names of every platform, so it says nothing new of one that is declared elsewhere.
        if (name === undefined || (named.has(name) && isLockFile(paths.basename(file)))) continue;
        named.add(name);
        found.push({ name, text, file });
      }
    }
    return found;
  });

  private readonly absent = once(() => this.absentAmong(this.requirements().map(({ text }) => text)));

  private supplierAmong(distributions: readonly string[], name: string): string | undefined {
    const parts = distributions.length > 0 ? this.unsettledParts(name) : [];
    return (
      distributions.find((one) => parts.some((part) => provides(one, part))) ??
      distributions.find((one) => parts.some((part) => sharesNamespace(one, part) && !this.isOwnNamespace(part))) ??
      distributions.find((one) => parts.some((part) => resembles(one, part)))
    );
  }

  /** `shop-plugins` is no reason for `shop.gone` to exist, where shop/ is the project's own. */
  private isOwnNamespace(name: string): boolean {
    const { world, subprojects, files } = this.project;
    const roots = subprojects.flatMap(({ folder, roots }) => [folder, ...roots]);
    const folders = roots.map((root) => world.fs.paths.join(root, ...name.split(".")));
    return folders.some(
      (folder) => world.fs.list(folder) && files.some((file) => isWithin(world.fs.paths, folder, file)),
    );
  }

  /**
   * `a`, `a.b` and `a.b.c`, less those that are here. A bare folder settles nothing: alembic/ or docker/ passes for the
   * package of that name for as long as the real one is absent.
   */
  private unsettledParts(name: string): string[] {
    const { world, subprojects } = this.project;
    let folders: readonly string[] = [
      ...subprojects.flatMap(({ folder, roots }) => [folder, ...roots]),
      ...world.interpreter.stdlibPath,
      ...world.interpreter.siteFolders.map(({ path }) => path),
    ];
    return name.split(".").flatMap((_, index, parts) => {
      const part = parts.slice(0, index + 1).join(".");
      const spec = world.finder.findSpec(part, folders);
      folders = spec?.searchPath ?? [];
      return spec?.file && part !== name ? [] : [part];
    });
  }

  /** By the tool that runs the file, or by its own PEP 723 block. */
  private isSuppliedTo(file: string, name: string): boolean {
    const { world, root, complain } = this.project;
    const source = world.sources.parse(file)?.source;
    const inline = source?.mentions("# /// script") ? scriptRequirements(source.raw, file, complain) : [];
    const own = this.supplierAmong(this.absentAmong(inline), name);
    if (own !== undefined) this.missed.set(own, this.missed.get(own) ?? file);
    const path = file.slice(root.length).replaceAll(world.fs.paths.sep, "/");
    const tools = HOST_TOOLS.filter(([pattern]) => pattern.test(path)).map(([, distribution]) => distribution);
    return (own ?? this.supplierAmong(this.absentAmong(tools), name)) !== undefined;
  }

  /** With what they bring along. The checkout's own projects are never absent: their source is at hand. */
  private absentAmong(requirements: readonly string[]): string[] {
    const isAbsent = (name: string): boolean => !this.atHand().has(name);
    const absent = requirements.filter((text) => distributionsIn([text]).some(isAbsent));
    // An extra is often named after what it installs, as in `celery[redis]`.
    const extras = absent.flatMap((text) => /^[^;#]*?\[(.*?)\]/.exec(text)?.[1]?.match(/[\w.-]+/g) ?? []);
    return [...withCompanions([...distributionsIn(absent), ...extras])].filter(isAbsent);
  }

  private readonly atHand = once((): ReadonlySet<string> => {
    const { world, subprojects } = this.project;
    const installed = world.distributions().all.map(({ normalizedName }) => normalizedName);
    const own = subprojects.map(({ manifest }) => manifest.name);
    return new Set([...installed, ...own].filter((name) => name !== undefined).map(normalizeDistribution));
  });
}

function distributionsIn(requirements: readonly string[]): string[] {
  return requirements.flatMap((requirement) => distributionIn(requirement) ?? []).map(normalizeDistribution);
}
