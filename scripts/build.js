// Bundles the CLI into dist/. Silent on success: package managers read what `prepare` prints.
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));

const { outputFiles } = await build({
  absWorkingDir: root,
  entryPoints: { pyimport: "src/cli/main.ts" },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20",
  loader: { ".py": "text", ".md": "text" },
  write: false,
});

mkdirSync(`${root}/dist`, { recursive: true });
for (const { path, contents } of outputFiles) {
  // A pyimport that is starting right now must never see half a bundle.
  writeFileSync(`${path}.${process.pid}`, contents);
  renameSync(`${path}.${process.pid}`, path);
}
