import { installVenv, type Venv } from "./venv.js";

/** Pinned, so that a release elsewhere doesn't fail a change here. */
const VERSIONS = {
  flit: "4.2.0",
  pipx: "1.18.16",
  uv: "0.13.15",
  virtualenv: "21.19.0",
};

/** A virtual environment with these tools from PyPI. */
export function installTools(root: string, names: readonly (keyof typeof VERSIONS)[]): Venv {
  return installVenv(root, ["--no-compile", ...names.map((name) => `${name}==${VERSIONS[name]}`)]);
}
