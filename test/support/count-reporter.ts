import type { Reporter, TestModule } from "vitest/node";

/** Ends a run with one plain line, for CI systems that count tests. */
export class CountReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]): void {
    const states = modules.flatMap((module) => [...module.children.allTests()].map((test) => test.result().state));
    const count = (wanted: string): number => states.filter((state) => state === wanted).length;
    // A file that fails while it loads, or in its set-up, has no failed test to show for it.
    const brokenFiles = modules.filter((module) => !module.ok() && module.children.allTests("failed").next().done);
    console.log(
      `${count("passed")} passed, ${count("failed") + brokenFiles.length} failed, ${count("skipped")} skipped`,
    );
  }
}
