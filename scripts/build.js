// Bundles the CLI into dist/. Silent on success: package managers read what `prepare` prints.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));

/** @type {import("esbuild").Plugin} */
const sources = {
  name: "sources",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/\w+\.js$/ }, ({ path, kind, resolveDir }) =>
      kind === "dynamic-import" && !existsSync(join(resolveDir, path.replace(/js$/, "ts"))) ? { external: true } : null,
    );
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

const common = { absWorkingDir: root, outdir: "dist", bundle: true, write: false };
const loader = { ".md": "text", ".css": "text" };
const builds = [
  build({
    ...common,
    entryPoints: { pyimport: "src/cli/start.ts" },
    outExtension: { ".js": ".cjs" },
    platform: "node",
    format: "cjs",
    target: "node20",
    loader,
    plugins: [sources],
  }),
];
const page = "src/report/graph/page/main.ts";
if (existsSync(join(root, page))) {
  builds.push(build({ ...common, entryPoints: { "graph-page": page }, format: "iife", minify: true, loader }));
}

mkdirSync(`${root}/dist`, { recursive: true });
for (const { path, contents } of (await Promise.all(builds)).flatMap(({ outputFiles }) => outputFiles)) {
  // A pyimport that is starting right now must never see half a bundle.
  writeFileSync(`${path}.${process.pid}`, contents);
  renameSync(`${path}.${process.pid}`, path);
}
