import { globalBindingsOf, isImport } from "../../rules/evidence/bindings.js";
import { isPackageFolder, rootAbove } from "../../rules/evidence/naming.js";
import {
  builtinProvider,
  homeOf,
  offers,
  type Provider,
  providersOn,
  submoduleOf,
} from "../../rules/evidence/providers.js";
import type { Inquiry } from "../../rules/inquiry.js";
import type { ImportFrom, Statement } from "../../syntax/ast.js";

/** A place in a dotted name that leads to the module, where another module may answer to the same name. */
export interface Contest {
  readonly rival: Provider | undefined;
  /** Whether Python picks ours today. */
  readonly oursWins: boolean;
  /** A file that imports its own name means the other one. */
  readonly isInOurs: boolean;
}

export type Meaning = "ours" | "rival" | "either";

/** The module that is being renamed: which dotted names lead to it, and which uses mean it and not its namesake. */
export class RenameTarget {
  private readonly folder: string;
  private readonly ours: Provider | undefined;

  /** `home` is its file or folder, and `name` the last part of its name. */
  constructor(
    private readonly inquiry: Inquiry,
    private readonly home: string,
    readonly name: string,
  ) {
    this.folder = inquiry.paths.dirname(home);
    this.ours = providersOn(inquiry, name, [this.folder]).find((provider) => homeOf(inquiry, provider) === home);
  }

  /** For `name` after the `parents`, in an import with `level` dots in `importer`. Undefined where that is elsewhere. */
  contestAt(importer: string, level: number, parents: readonly string[]): Contest | undefined {
    const { inquiry, name } = this;
    const { paths, world } = inquiry;
    const here = paths.dirname(importer);
    const isTopLevel = level === 0 && parents.length === 0;
    const roots = level > 0 ? [paths.join(here, ...Array<string>(level - 1).fill(".."))] : this.rootsFor(here);
    const others = isTopLevel ? [] : [world.projectRoot, rootAbove(inquiry, this.folder)];
    if (![...roots, ...(level > 0 ? [] : others)].some((root) => paths.join(root, ...parents) === this.folder))
      return undefined;
    // A folder without `__init__.py` loses to any file, wherever that is on the path.
    const providers = providersOn(inquiry, name, isTopLevel ? roots : [this.folder]).toSorted(
      (a, b) => Number(a.file === null) - Number(b.file === null),
    );
    const { builtinModules, frozenModules, startupModules } = world.interpreter;
    const isBuiltin = isTopLevel && builtinModules.has(name);
    const isPreloaded =
      isTopLevel && (frozenModules.has(name) || startupModules.some((module) => module.name === name));
    const other = providers.find((provider) => homeOf(inquiry, provider) !== this.home);
    return {
      rival: isBuiltin ? builtinProvider(name) : other,
      oursWins: !isBuiltin && !isPreloaded && providers[0] !== other,
      isInOurs: importer === this.ours?.file && isTopLevel,
    };
  }

  /** Who has what the code asks for next: attributes, a name to import, or submodules. */
  meaningOf(contest: Contest, members: readonly string[]): Meaning {
    const [member] = members;
    if (member === undefined || member === "*" || /^__(name|file|doc|path|spec|dict)__$/.test(member)) return "either";
    const ours = this.offers(member);
    const theirs = contest.rival ? offers(this.inquiry, contest.rival, member) : "no";
    const lead =
      ours === "yes" && theirs === "yes" ? this.reach(this.ours, members) - this.reach(contest.rival, members) : 0;
    if (lead !== 0) return lead > 0 ? "ours" : "rival";
    if (ours === theirs) return ours === "no" && !contest.rival && contest.isInOurs ? "rival" : "either";
    return ours === "yes" || theirs === "no" ? "ours" : "rival";
  }

  /** Where its uses don't tell, an import goes on meaning what it means today. */
  isMeant(contest: Contest, meanings: readonly Meaning[]): boolean {
    if (contest.isInOurs && !this.ours?.searchPath) return false;
    if (meanings.includes("ours") !== meanings.includes("rival")) return meanings.includes("ours");
    return contest.oursWins && !contest.isInOurs;
  }

  /** Whether `package.name` is something that the package defines, such as a function named after its module. */
  get isHiddenInPackage(): boolean {
    const init = this.inquiry.world.sources.parse(this.inquiry.paths.join(this.folder, "__init__.py"));
    const importsTheModule = (statement: Statement): boolean =>
      statement.kind === "ImportFrom" &&
      this.startsInPackage(statement) &&
      statement.names.some(({ name }) => name === this.name);
    return (
      init !== undefined && globalBindingsOf(init, this.name).some(({ statement }) => !importsTheModule(statement))
    );
  }

  /** How many parts of a dotted name the provider has. Two packages may share a subpackage's name. */
  private reach(provider: Provider | undefined, [member, ...rest]: readonly string[]): number {
    if (!provider || member === undefined) return 0;
    const submodule = submoduleOf(this.inquiry, provider, member);
    return submodule ? 1 + this.reach(submodule, rest) : Number(offers(this.inquiry, provider, member) !== "no");
  }

  private startsInPackage({ level, module }: ImportFrom): boolean {
    return level === 1
      ? module === ""
      : level === 0 && module.split(".").at(-1) === this.inquiry.paths.basename(this.folder);
  }

  /** What our file takes from its namesake is not its own. */
  private offers(member: string): ReturnType<typeof offers> {
    if (!this.ours) return "no";
    const parsed = this.ours.file === null ? undefined : this.inquiry.world.sources.parse(this.ours.file);
    const isBorrowed = (statement: Statement): boolean =>
      isImport(statement) &&
      (statement.kind === "Import" ? member === this.name : statement.level === 0 && statement.module === this.name);
    const bindings = parsed ? globalBindingsOf(parsed, member) : [];
    return bindings.length > 0 && bindings.every(({ statement }) => isBorrowed(statement))
      ? "no"
      : offers(this.inquiry, this.ours, member);
  }

  /** What sys.path may be when a file in `folder` runs: under this launch, or under one of its own. */
  private rootsFor(folder: string): string[] {
    const { inquiry } = this;
    const own = isPackageFolder(inquiry, folder) ? [] : [folder];
    return [...new Set([...own, ...inquiry.sysPath, rootAbove(inquiry, folder), inquiry.world.projectRoot])];
  }
}
