import { defineConfig } from "vitest/config";

export default defineConfig({
  // Many tests start real interpreters, which a loaded machine slows down a lot.
  test: { include: ["test/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 600_000 },
});
