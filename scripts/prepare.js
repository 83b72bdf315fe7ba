// npm's `prepare` step: builds dist/, first installing the build's tools where npm has not. It skips them for a global
// install from a git URL, which is how pre-commit installs a hook. Prints nothing on stdout, where pre-commit 4.5 expects
// only the name that `npm pack` prints.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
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

/**
 * For `npm install -g GIT-URL`, npm runs an inner `npm install` in a temporary clone. That inherits `-g`, and puts a link
 * to the clone where the package is about to be unpacked, so the package would vanish with the clone (npm/cli#8440).
 * @returns {void}
 */
function undoLinkToTemporaryClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isInnerInstall } = process.env;
  if (!prefix || isInnerInstall || !basename(root).startsWith("git-clone")) return;
  const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/pyimport");
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync(root)) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

undoLinkToTemporaryClone();
if (!existsSync(join(root, "node_modules/esbuild"))) installBuildTools();
await import("./build.js");
