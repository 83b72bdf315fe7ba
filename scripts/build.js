// Bundles the CLI into dist/. Silent on success: package managers read what `prepare` prints.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));

/** @type {import("esbuild").Plugin} */
const sources = {
  name: "sources",
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]probe[\\/]source\.ts$/ }, ({ path }) => ({
      contents: `export const PROBE_SOURCE = ${JSON.stringify(readFileSync(join(dirname(path), "probe.py"), "utf8"))};`,
    }));
    // With this line gone, esbuild bundles what a module requires, and still loads it only at the call.
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace("const require = createRequire(import.meta.url);", ""),
      loader: "ts",
    }));
  },
};

/** @type {import("esbuild").BuildOptions} */
const COMMON = {
  absWorkingDir: root,
  outdir: "dist",
  bundle: true,
  write: false,
  metafile: true,
  legalComments: "none",
  loader: { ".md": "text", ".css": "text" },
};

/** @type {import("esbuild").BuildOptions} */
const CLI = {
  ...COMMON,
  entryPoints: ["src/cli/start.ts", "src/cli/main.ts"],
  outExtension: { ".js": ".cjs" },
  platform: "node",
  format: "cjs",
  target: "node20",
  // Code that was compiled from V8's cache can't use import().
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "importMeta.url" },
  banner: {
    js: '"use strict"; const importMeta = { get url() { return require("node:url").pathToFileURL(__filename).href; } };',
  },
  plugins: [sources],
};

/** @type {import("esbuild").BuildOptions} */
const GRAPH_PAGE = {
  ...COMMON,
  entryPoints: { "graph-page": "src/report/graph/page/main.ts" },
  format: "iife",
  minify: true,
  // The page travels alone, so it carries its libraries' notices itself.
  legalComments: "eof",
};

/**
 * The licence of each library that went into a bundle.
 * @param {string[]} inputs
 * @returns {string}
 */
function licenceNotices(inputs) {
  const folders = inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map((relative) => {
    const folder = join(root, relative);
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : ""}\n`;
  });
  return ["pyimport includes these libraries.\n", ...notices].join(`\n${"-".repeat(80)}\n\n`);
}

/**
 * cli/start.ts keys V8's compiled code on the first line, and reads the rest as ASCII. esbuild escapes only strings.
 * @param {string} text
 * @returns {string}
 */
function forQuickStart(text) {
  const ascii = text.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `// ${createHash("sha256").update(ascii).digest("hex")}\n${ascii}`;
}

/**
 * A pyimport that is starting right now must never see half a file.
 * @param {string} path
 * @param {string} text
 * @returns {void}
 */
function replaceFile(path, text) {
  writeFileSync(`${path}.${process.pid}`, text);
  renameSync(`${path}.${process.pid}`, path);
}

// esbuild has printed its errors by the time it throws.
const results = await Promise.all([CLI, GRAPH_PAGE].map((options) => build(options))).catch(() => process.exit(1));
mkdirSync(join(root, "dist"), { recursive: true });
for (const { path, text } of results.flatMap(({ outputFiles }) => outputFiles)) {
  replaceFile(path, path.endsWith("main.cjs") ? forQuickStart(text) : text);
}
const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
replaceFile(join(root, "dist/THIRD-PARTY-NOTICES.txt"), licenceNotices(inputs));
