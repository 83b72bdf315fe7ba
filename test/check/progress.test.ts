import { expect, test, vi } from "vitest";
import { showProgress } from "../../src/cli/output.js";
import { progressLine } from "../../src/cli/progress.js";

vi.mock("../../src/cli/output.js");

test("progress shows after the first second, and not at every step", () => {
  const clock = vi.spyOn(performance, "now");
  const show = progressLine();
  for (const time of [10, 999, 1001, 1002, 1500]) {
    clock.mockReturnValue(time);
    show(`at ${time}`);
  }
  clock.mockRestore();
  expect(vi.mocked(showProgress).mock.calls).toEqual([["at 1001"], ["at 1500"]]);
});
