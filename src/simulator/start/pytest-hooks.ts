/** The functions of a conftest.py that pytest calls before it collects. They often edit sys.path or sys.modules. */
import { call } from "../evaluate/calls.js";
import type { Machine } from "../machine.js";
import { fieldOf } from "../models/model.js";
import { asRaised } from "../raised.js";
import { is, NO_KEYWORDS, type Value } from "../values/values.js";

const HOOKS = ["pytest_addoption", "pytest_configure", "pytest_sessionstart"];

export function callPytestHooks(m: Machine, module: Value): void {
  if (!is(module, "module") || m.paths.basename(module.file ?? "") !== "conftest.py") return;
  for (const hook of HOOKS.map((name) => fieldOf(module, name))) {
    if (!is(hook, "function") && !is(hook, "wrapped")) continue;
    try {
      call(m, hook, { positional: [], keywords: NO_KEYWORDS, isPartial: true });
    } catch (thrown) {
      // It is no certain failure: pytest first loads the other conftest.py files, which may supply what is missing.
      m.postpone(asRaised(thrown));
    }
  }
}
