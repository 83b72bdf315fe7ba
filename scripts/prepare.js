// npm's `prepare` step: builds dist/, first installing the build's tools where npm has not. It skips them for a global
// install from a git URL, which is how pre-commit installs a hook. Prints nothing on stdout, where pre-commit 4.5 expects
// only the name that `npm pack` prints.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/** @returns {void} */
function installBuildTools() {
  const npm = process.env.npm_execpath;
  const [command, ...start] = npm?.endsWith("npm-cli.js") ? [process.execPath, npm] : ["npm"];
  // The outer npm's settings reach this one through the environment, so each that matters is overruled.
  const settings = ["--global=false", "--location=project", "--dry-run=false", "--include=dev", "--include=optional"];
  const words = [...start, "ci", "--prefix", root, ...settings, "--ignore-scripts", "--no-audit", "--no-fund"];
  const { status, stderr, error } = spawnSync(command, words, { cwd: root, encoding: "utf8" });
  if (status === 0) return;
  console.error(`pyimport: could not install the tools that build it\n${error?.message ?? stderr}`);
  process.exit(1);
}

if (!existsSync(join(root, "node_modules/esbuild"))) installBuildTools();
await import("./build.js");
