#!/usr/bin/env node
// CommonJS (see package.json beside this file), because Node takes longer to start an ES module.
try {
  module.require("../dist/start.cjs");
} catch (error) {
  if (error.code !== "MODULE_NOT_FOUND") throw error;
  console.error("error: pyimport has not been built\n  help: run `npm ci` in its folder, with scripts allowed");
  process.exitCode = 2;
}
