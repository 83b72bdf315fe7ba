import { posix } from "node:path";
import { at, entriesOf, keysOf, stringsOf, valuesOf } from "./data.js";
import { type EntryPoint, type Manifest, mergeManifests, rootsOfPackageFolders } from "./manifest.js";

const REQUIREMENT_LISTS = [
  "project.dependencies",
  "build-system.requires",
  "tool.uv.dev-dependencies",
  "tool.rye.dev-dependencies",
  "tool.tox.env_run_base.deps",
];
const REQUIREMENT_GROUPS = ["project.optional-dependencies", "dependency-groups", "tool.pdm.dev-dependencies"];
const VERSION_FILES = [
  "tool.setuptools_scm.write_to",
  "tool.setuptools_scm.version_file",
  "tool.hatch.build.hooks.vcs.version-file",
  "tool.hatch.build.hooks.version.path",
  "tool.pdm.version.write_to",
  "tool.versioningit.write.file",
];

/** `document` is the parsed file. */
export function readPyproject(document: unknown, file: string): Manifest {
  const tool = (name: string): unknown => at(document, `tool.${name}`);
  const isVirtual = tool("uv.package") === false || tool("poetry.package-mode") === false;
  const standard: Partial<Manifest> = {
    name: stringsOf(at(document, "project.name"))[0],
    requiresPython: stringsOf(at(document, "project.requires-python") ?? tool("poetry.dependencies.python"))[0],
    isInstallable: !isVirtual && ["project", "build-system", "tool.poetry"].some((table) => at(document, table)),
    isWorkspace: tool("uv.workspace") !== undefined || tool("rye.workspace") !== undefined,
    roots: [...stringsOf(tool("pdm.build.package-dir")), ...stringsOf(tool("maturin.python-source"))],
    packages: [...stringsOf(tool("flit.module.name")), ...stringsOf(at(document, "project.import-names"))],
    requirements: [
      ...REQUIREMENT_LISTS.map((list) => at(document, list)),
      ...REQUIREMENT_GROUPS.flatMap((groups) => valuesOf(at(document, groups))),
      ...valuesOf(tool("tox.env")).map((environment) => at(environment, "deps")),
    ].flatMap(stringsOf),
    entryPoints: [
      at(document, "project.scripts"),
      at(document, "project.gui-scripts"),
      ...valuesOf(at(document, "project.entry-points")),
    ].flatMap((table) => entryPointsIn(table, file)),
    builtFiles: VERSION_FILES.flatMap((key) => stringsOf(at(document, key))),
    builtModules: stringsOf(tool("maturin.module-name")),
  };
  const uv = tool("uv.build-backend");
  return mergeManifests([
    standard,
    { roots: stringsOf(at(uv, "module-root")), packages: stringsOf(at(uv, "module-name")) },
    readSetuptools(tool("setuptools")),
    readHatch(tool("hatch")),
    readPoetry(tool("poetry"), file),
    packageFolders(stringsOf(tool("scikit-build.wheel.packages"))),
  ]);
}

function readSetuptools(table: unknown): Partial<Manifest> {
  const dynamic = [at(table, "dynamic.dependencies"), ...valuesOf(at(table, "dynamic.optional-dependencies"))];
  return {
    roots: [
      ...rootsOfPackageFolders(entriesOf(at(table, "package-dir"))),
      ...stringsOf(at(table, "packages.find.where")),
    ],
    packages: [...stringsOf(at(table, "packages")), ...stringsOf(at(table, "packages.find.include"))],
    requirementFiles: dynamic.flatMap((source) => stringsOf(at(source, "file"))),
    builtModules: valuesOf(at(table, "ext-modules")).flatMap((module) => stringsOf(at(module, "name"))),
  };
}

function readHatch(table: unknown): Manifest {
  const builds = [at(table, "build.targets.wheel"), at(table, "build")];
  const sourcesOf = (sources: unknown): string[] =>
    Array.isArray(sources) ? stringsOf(sources) : entriesOf(sources).flatMap(([from, to]) => (to === "" ? [from] : []));
  const requirements = valuesOf(at(table, "envs")).flatMap((environment) =>
    ["dependencies", "extra-dependencies"].flatMap((key) => stringsOf(at(environment, key))),
  );
  return mergeManifests([
    { roots: builds.flatMap((build) => sourcesOf(at(build, "sources"))), requirements },
    packageFolders(builds.flatMap((build) => stringsOf(at(build, "packages")))),
  ]);
}

function readPoetry(table: unknown, file: string): Partial<Manifest> {
  const packages = valuesOf(at(table, "packages"));
  const groups = [table, ...valuesOf(at(table, "group"))].map((group) => at(group, "dependencies"));
  return {
    name: stringsOf(at(table, "name"))[0],
    roots: packages.map((entry) => stringsOf(at(entry, "from"))[0] ?? "."),
    packages: packages.flatMap((entry) => stringsOf(at(entry, "include"))).map((path) => path.replaceAll("/", ".")),
    requirements: [...groups, at(table, "dev-dependencies")].flatMap(keysOf).filter((name) => name !== "python"),
    entryPoints: [at(table, "scripts"), ...valuesOf(at(table, "plugins"))].flatMap((one) => entryPointsIn(one, file)),
  };
}

/** Each folder, such as `src/shop`, is installed as a top-level package. */
function packageFolders(folders: readonly string[]): Partial<Manifest> {
  return { roots: folders.map((path) => posix.dirname(path)), packages: folders.map((path) => posix.basename(path)) };
}

function entryPointsIn(table: unknown, file: string): EntryPoint[] {
  return entriesOf(table).flatMap(([name, value]) =>
    stringsOf(at(value, "callable") ?? value).map((target) => ({ name, target, file })),
  );
}
