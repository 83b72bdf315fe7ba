import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

// A folder under src/ imports only from those before it. docs/architecture.md gives the reasons.
const LAYERS = ["host", "syntax", "finders", "simulator", "project", "graph", "rules", "fixes", "report", "cli"];
const IO_MODULES = ["node:fs", "node:fs/promises", "node:child_process", "fs", "fs/promises", "child_process"];
const MAY_DO_IO = ["host", "cli"];

const layerRules = LAYERS.map((layer, index) => ({
  files: [`src/${layer}/**/*.ts`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        paths: MAY_DO_IO.includes(layer) ? [] : IO_MODULES.map((name) => ({ name, message: "I/O belongs in host/." })),
        patterns: LAYERS.slice(index + 1).map((later) => ({
          regex: `^(\\.\\./)+${later}/`,
          message: `${layer}/ must not know about ${later}/.`,
        })),
      },
    ],
  },
}));

export default tseslint.config(
  { ignores: ["dist", "build", "coverage", "**/.venv"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
  {
    files: ["src/**/*.ts", "scripts/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  ...layerRules,
);
