import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { CountReporter } from "./test/support/count-reporter.js";

const INTEGRATION = "test/integration/**/*.test.ts";

export default defineConfig({
  test: {
    reporters: ["default", new CountReporter()],
    // The default leaves a core idle, which halves the speed on two.
    maxWorkers: availableParallelism(),
    // Many tests start real interpreters, which a loaded machine slows down a lot.
    testTimeout: 120_000,
    hookTimeout: 600_000,
    projects: [
      { extends: true, test: { name: "offline", include: ["test/**/*.test.ts"], exclude: [INTEGRATION] } },
      // These install packages from npm and PyPI.
      { extends: true, test: { name: "integration", include: [INTEGRATION], testTimeout: 600_000 } },
    ],
  },
});
