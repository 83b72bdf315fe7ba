import type { FileSystem } from "./file-system.js";

/** What pipx, `uv tool install`, pre-commit and prek leave in the environment that they make for a tool. */
const TOOL_MARKERS = ["pipx_metadata.json", "uv-receipt.toml", ".install_state_v2", ".prek-hook.json"];
/** The folders of uv's cache that hold the environments of `uvx` and `uv run --with`. */
const UV_CACHE_FOLDER = /^(archive|builds)-v\d+$/;

/** Whether an environment was made to run one tool. Runners activate it or put it on PATH, yet no project lives in it. */
export function isToolEnvironment(fs: FileSystem, prefix: string): boolean {
  const { basename, dirname } = fs.paths;
  const isInUvCache = UV_CACHE_FOLDER.test(basename(dirname(fs.realPath(prefix))));
  return isInUvCache || TOOL_MARKERS.some((marker) => has(fs, prefix, marker));
}

/** Whether a `sys.prefix` holds one project's packages, as neither a tool's nor a whole installation's does. */
export function isProjectEnvironment(fs: FileSystem, prefix: string): boolean {
  // Only conda's base environment has condabin.
  const isNamedConda = has(fs, prefix, "conda-meta") && !has(fs, prefix, "condabin");
  return (isNamedConda || has(fs, prefix, "pyvenv.cfg")) && !isToolEnvironment(fs, prefix);
}

function has(fs: FileSystem, folder: string, name: string): boolean {
  return fs.kind(fs.paths.join(folder, name)) !== undefined;
}
