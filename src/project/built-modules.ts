import type { Project } from "./project.js";

/** What a compiler or a generator turns into a module of the same name. */
const SOURCE_SUFFIXES = [".pyx", ".pyx.in", ".pyx.tp", ".c", ".cpp", ".py.in"];

/** Whether a build, or each developer, writes this module, so that a fresh checkout is right to lack it. */
export function isBuiltModule(project: Project, name: string, importer: string): boolean {
  const { fs } = project.world;
  const importerFolder = fs.paths.dirname(importer);
  const { folder: top, manifest, roots } = project.subprojectOf(importerFolder);
  if (manifest.builtModules.includes(name)) return true;
  const declared = [top, ...roots].flatMap((base) => manifest.builtFiles.map((file) => fs.paths.resolve(base, file)));
  return [project.importRootOf(importerFolder), ...project.sourceRootsFor(importerFolder)].some((root) => {
    const path = fs.paths.join(root, ...name.split("."));
    const [listing, stem] = [fs.list(fs.paths.dirname(path)), fs.paths.basename(path)];
    if (!listing || listing.has(`${stem}.py`)) return false;
    const sources = [...SOURCE_SUFFIXES.map((suffix) => stem + suffix), stem.replace(/_pb2(_grpc)?$|$/, ".proto")];
    const hasSource = sources.some((source) => listing.has(source));
    return hasSource || declared.includes(`${path}.py`) || isIgnoredByName(project, path);
  });
}

/** `local_settings.py` in .gitignore speaks of one module; `*.py`, or an ignored folder, of none in particular. */
function isIgnoredByName({ gitIgnore, world }: Project, path: string): boolean {
  const anyOther = world.fs.paths.join(world.fs.paths.dirname(path), "any-other.py");
  return gitIgnore.ignores(`${path}.py`, "file") && !gitIgnore.ignores(anyOther, "file");
}
