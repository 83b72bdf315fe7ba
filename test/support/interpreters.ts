/** The real interpreters on this machine: pyenv's, then PATH's. */
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, join } from "node:path";

export interface Python {
  /** Major and minor, such as `3.11`. */
  readonly version: string;
  /** The real file: no shim, no link, no virtual environment. */
  readonly executable: string;
}

export const PYTHON3_VERSIONS = ["3.8", "3.9", "3.10", "3.11", "3.12", "3.13", "3.14", "3.15"];
export const ALL_VERSIONS = ["2.7", ...PYTHON3_VERSIONS];

/** Negative, zero or positive, for versions such as `3.9` and `3.10`. */
export function compareVersions(left: string, right: string): number {
  return left.localeCompare(right, "en", { numeric: true });
}

function namesIn(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder) : [];
}

function versionedIn(folder: string): Python[] {
  return namesIn(folder).flatMap((name) => {
    const version = /^python(\d\.\d+)$/.exec(name)?.[1];
    const path = join(folder, name);
    return version && existsSync(path) ? [{ version, executable: realpathSync(path) }] : [];
  });
}

function fromPyenv(): Python[] {
  const versions = join(process.env.PYENV_ROOT ?? join(homedir(), ".pyenv"), "versions");
  const newestFirst = namesIn(versions)
    .filter((name) => /^\d+\.\d+\.\d+/.test(name))
    .sort((left, right) => compareVersions(right, left));
  return newestFirst.flatMap((name) => versionedIn(join(versions, name, "bin")));
}

function fromPath(): Python[] {
  // A shim exists even for a version that it refuses to run.
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => basename(folder) !== "shims");
  return folders.flatMap(versionedIn);
}

function askPython3(): Python[] {
  const code = "import sys; print('%d.%d' % sys.version_info[:2]); print(sys.executable)";
  const { stdout } = spawnSync("python3", ["-I", "-S", "-c", code], { encoding: "utf8" });
  const [version, executable] = (stdout ?? "").split(/\r?\n/);
  return version && executable ? [{ version, executable: realpathSync(executable) }] : [];
}

const listed = [...fromPyenv(), ...fromPath()];
const present = listed.some(({ version }) => PYTHON3_VERSIONS.includes(version))
  ? listed
  : [...listed, ...askPython3()];

export function findPython(version: string): Python | undefined {
  return present.find((python) => python.version === version);
}

/** For tests that any version will do for: 3.11, or else the newest. */
export function defaultPython(): Python {
  const python = findPython("3.11") ?? PYTHON3_VERSIONS.map(findPython).findLast((found) => found !== undefined);
  if (!python) throw new Error("The tests need Python 3.8 or later, on PATH or under pyenv.");
  return python;
}
