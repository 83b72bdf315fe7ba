import { fileURLToPath } from "node:url";
import { attempt } from "./attempt.js";
import type { FileSystem } from "./file-system.js";
import { isWithin } from "./paths.js";
import { readText } from "./text.js";

/** `Flask-3.0.dist-info`, `six-1.16.0-py3.11.egg-info`, `shop.egg-link`, `old-1.0-py2.7.egg`. */
const METADATA_ENTRY =
  /^(?<name>[^-]+(?:-\D[^-]*)*?)(?:-(?<version>\d[^-]*).*)?\.(?<kind>dist-info|egg-info|egg-link|egg)$/;
const MODULE_FILE = /^([^.]+)\.(?:pyc?|(?:.*\.)?(?:so|pyd))$/;
const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

/** The form in which two spellings of a distribution's name are equal. */
export function normalizeDistribution(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, "-");
}

/** One installed distribution. Its metadata is read when it is first asked for. */
export class Distribution {
  private ownFiles: ReadonlySet<string> | undefined;
  private ownNames: readonly string[] | undefined;

  constructor(
    private readonly fs: FileSystem,
    readonly siteFolder: string,
    /** Its `.dist-info`, `.egg-info`, `.egg-link` or `.egg`. */
    readonly path: string,
    readonly normalizedName: string,
    private readonly versionInPath: string | undefined,
  ) {}

  /** As its author spells it. */
  get name(): string {
    return this.header("Name") ?? this.normalizedName;
  }

  get version(): string | undefined {
    return this.versionInPath ?? this.header("Version");
  }

  /** The project folder that an editable install points at; undefined for any other install. */
  get editableSource(): string | undefined {
    if (this.path.endsWith(".egg-link")) return linesOf(readText(this.fs, this.path))[0];
    return attempt(() => {
      const origin = JSON.parse(this.metadata("direct_url.json") ?? "{}") as DirectUrl;
      return origin.dir_info?.editable ? fileURLToPath(origin.url) : undefined;
    });
  }

  /** The absolute paths that its installer recorded. Debian and old installers record none. */
  get files(): ReadonlySet<string> {
    const { paths } = this.fs;
    return (this.ownFiles ??= new Set([
      ...linesOf(this.metadata("RECORD")).map((row) => paths.resolve(this.siteFolder, firstCsvField(row))),
      ...linesOf(this.metadata("installed-files.txt")).map((line) => paths.resolve(this.path, line)),
    ]));
  }

  /** What can follow `import` thanks to it, sorted. */
  get topLevelNames(): readonly string[] {
    if (this.ownNames) return this.ownNames;
    const declared = linesOf(this.metadata("top_level.txt"));
    const names = declared.length > 0 ? declared : [...this.namesInRecord(), ...this.namesBehindPathFiles()];
    if (names.length === 0) names.push(...this.namesLikeItsOwn());
    const importable = names.filter((name) => IDENTIFIER.test(name) && name !== "__pycache__");
    return (this.ownNames = [...new Set(importable)].sort());
  }

  private namesInRecord(): string[] {
    const { paths } = this.fs;
    return [...this.files]
      .filter((file) => MODULE_FILE.test(paths.basename(file)))
      .map((file) => topLevelNameOf(this.fs, this.siteFolder, file));
  }

  /** An editable install records only the .pth file that leads to its modules. */
  private namesBehindPathFiles(): string[] {
    const { fs } = this;
    const lines = [...this.files].filter((file) => file.endsWith(".pth")).flatMap((pth) => linesOf(readText(fs, pth)));
    return lines.flatMap((line) => {
      const folder = fs.paths.resolve(this.siteFolder, line);
      return [...(fs.list(folder)?.keys() ?? [])].flatMap((entry) =>
        fs.kind(fs.paths.join(folder, entry, "__init__.py")) ? [entry] : (MODULE_FILE.exec(entry)?.[1] ?? []),
      );
    });
  }

  /** The last resort, for an installer that recorded nothing. */
  private namesLikeItsOwn(): string[] {
    const entries = [...(this.fs.list(this.siteFolder)?.keys() ?? [])];
    const names = entries.map((entry) => MODULE_FILE.exec(entry)?.[1] ?? entry);
    return names.filter((name) => normalizeDistribution(name) === this.normalizedName);
  }

  private header(field: string): string | undefined {
    // distutils wrote the .egg-info as one file.
    const text = this.metadata("METADATA") ?? this.metadata("PKG-INFO") ?? readText(this.fs, this.path);
    return new RegExp(`^${field}: *(.+)`, "m").exec(text?.split("\n\n", 1)[0] ?? "")?.[1]?.trim();
  }

  private metadata(name: string): string | undefined {
    return readText(this.fs, this.fs.paths.join(this.metadataFolder(), name));
  }

  private metadataFolder(): string {
    const { fs, path } = this;
    if (path.endsWith(".egg")) return fs.paths.join(path, "EGG-INFO");
    if (!path.endsWith(".egg-link")) return path;
    const source = fs.paths.resolve(this.siteFolder, this.editableSource ?? ".");
    return fs.paths.join(source, [...(fs.list(source)?.keys() ?? [])].find((name) => name.endsWith(".egg-info")) ?? "");
  }
}

interface DirectUrl {
  readonly url: string;
  readonly dir_info?: { readonly editable?: boolean };
}

/** What is installed in some site folders. Making one only lists those folders. */
export class Distributions {
  /** In the order of the folders, then by name. */
  readonly all: readonly Distribution[];

  constructor(
    private readonly fs: FileSystem,
    siteFolders: readonly string[],
  ) {
    this.all = siteFolders.flatMap((folder) =>
      [...(fs.list(folder)?.keys() ?? [])].sort().flatMap((entry) => {
        const { name, version } = METADATA_ENTRY.exec(entry)?.groups ?? {};
        // pip marks the leftovers of an interrupted uninstall with a tilde.
        if (!name || name.startsWith("~")) return [];
        return new Distribution(fs, folder, fs.paths.join(folder, entry), normalizeDistribution(name), version);
      }),
    );
  }

  named(name: string): Distribution | undefined {
    const wanted = normalizeDistribution(name);
    return this.all.find(({ normalizedName }) => normalizedName === wanted);
  }

  /** Several for a namespace package. */
  providing(topLevelName: string): Distribution[] {
    return this.all.filter(({ topLevelNames }) => topLevelNames.includes(topLevelName));
  }

  ownerOf(file: string): Distribution | undefined {
    const { fs } = this;
    const neighbours = this.all.filter(({ siteFolder }) => isWithin(fs.paths, siteFolder, file));
    const egg = neighbours.find(({ path }) => isWithin(fs.paths, path, file));
    if (egg) return egg;
    const claimants = neighbours.filter(({ siteFolder, topLevelNames }) =>
      topLevelNames.includes(topLevelNameOf(fs, siteFolder, file)),
    );
    return (
      claimants.find(({ files }) => files.has(file)) ??
      claimants.find(({ files }) => files.size === 0) ??
      neighbours.find(({ files }) => files.has(file))
    );
  }
}

function topLevelNameOf({ paths }: FileSystem, siteFolder: string, file: string): string {
  const first = paths.relative(siteFolder, file).split(paths.sep)[0] ?? "";
  return MODULE_FILE.exec(first)?.[1] ?? first;
}

function linesOf(text: string | undefined): string[] {
  return (text ?? "")
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "");
}

function firstCsvField(row: string): string {
  const quoted = /^"((?:[^"]|"")*)"/.exec(row)?.[1];
  return quoted?.replaceAll('""', '"') ?? row.split(",", 1)[0] ?? "";
}
