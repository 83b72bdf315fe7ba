/** An edit that leaves a saved run valid must leave the answer alone. Each line is tried in each place. */
import { describe, expect, test } from "vitest";
import { DiskFileSystem } from "../../src/host/disk-file-system.js";
import type { TakeGlimpse } from "../../src/host/journal.js";
import { buildGraph } from "../../src/graph/build.js";
import { defaultConfig } from "../../src/project/config.js";
import type { Invocation } from "../../src/project/launches/launcher.js";
import { Project } from "../../src/project/project.js";
import { checkProject } from "../../src/rules/check/index.js";
import { replay } from "../../src/simulator/replay.js";
import { World } from "../../src/simulator/world.js";
import { looksTheSame } from "../../src/syntax/glimpse.js";
import { worldAt } from "../check/world.js";
import { launchOf } from "../conformance/world.js";
import { writeFiles } from "../support/files.js";
import { tempProject } from "../support/project.js";
import { BARE_ENVIRONMENT } from "../support/run.js";

/** Each `PLACE` is a comment until it is edited. */
const STOCK = `PLACE
__all__ = ["count"]
def idle():
    PLACE
    return 0
PLACE
def called():
    PLACE
    return "json"
def handed_on():
    PLACE
    return 1
class Shelf:
    def method(self):
        PLACE
        return 2
    PLACE
def late():
    PLACE
    import json
count = __import__(called())
name = "absent"
import atexit
atexit.register(handed_on)
PLACE
`;

const USERS = [
  "import shop.stock",
  "from shop.stock import missing",
  "from shop.stock import *",
  "import shop.stock; print(conjured)",
  "import shop.stock, elsewhere",
  "import shop.stock; __import__(shop.stock.name)",
];

const LINES = [
  "total = 1",
  "# a remark",
  "# two\n# remarks",
  "total = (",
  "break",
  "return 'absent'",
  "yield",
  "import absent",
  "import shop.user",
  "global missing; missing = 1",
  "global name; name = 'json'",
  "missing = 1",
  "globals().update(extra)",
  "other.missing = 1",
  "setattr(builtins, name, 1)",
  "sys.path.append(folder)",
  "__all__.append('missing')",
  "importlib.import_module('shop.user')",
  "# pyimport: ignore",
  "#!/usr/bin/env python",
  "# coding: nonsense",
];

const PLACES = [...STOCK.matchAll(/PLACE/g)].map((_, index) => index);

function stockWith(place?: number, line = ""): string {
  let index = 0;
  return STOCK.replace(/( *)PLACE/g, (_, indent) => (index++ === place ? line : "# nothing").replace(/^/gm, indent));
}

/** Notes how a run has read one file. */
class Watching extends DiskFileSystem {
  readonly glimpses: (TakeGlimpse | undefined)[] = [];
  readonly texts = new Map<string, boolean>();

  override read(path: string, takeGlimpse?: TakeGlimpse) {
    if (path.endsWith("stock.py")) this.glimpses.push(takeGlimpse);
    return super.read(path);
  }

  override holds(path: string, text: string) {
    const answer = super.holds(path, text);
    if (path.endsWith("stock.py")) this.texts.set(text, answer);
    return answer;
  }
}

type Command = (world: World, place: Invocation) => unknown;

const COMMANDS: Record<string, Command> = {
  replay: (world, place) => {
    const { outcome, events } = replay(world, launchOf(["-c", "import shop.user"], place));
    return [outcome.status, outcome.status !== "ok" && outcome.failure?.message, events.map(({ kind }) => kind)];
  },
  check: (world, place) => {
    const { diagnostics } = checkProject(world, { ...place, config: defaultConfig(place.cwd) });
    return diagnostics.map((diagnostic) => ({ ...diagnostic, remedies: undefined }));
  },
  graph: (world, place) => buildGraph(new Project(world, defaultConfig(place.cwd)), place),
};

describe.each(Object.entries(COMMANDS))("%s", (name, command) => {
  test.each(USERS)("with `%s`", (user) => {
    const projectRoot = tempProject({ "pyimport.toml": "", "shop/__init__.py": "", "shop/user.py": `${user}\n` });
    const { interpreter } = worldAt(projectRoot);
    const runOn = (stock: string) => {
      writeFiles(projectRoot, { "shop/stock.py": stock });
      const fs = new Watching();
      const answer = command(new World({ fs, interpreter, projectRoot }), { cwd: projectRoot, env: BARE_ENVIRONMENT });
      return { fs, answer };
    };
    const first = runOn(stockWith());
    const glimpses = first.fs.glimpses.map((take) => take?.());
    let kept = 0;
    for (const stock of PLACES.flatMap((place) => LINES.map((line) => stockWith(place, line)))) {
      const isKept =
        [...first.fs.texts].every(([text, isThere]) => stock.includes(text) === isThere) &&
        glimpses.every((glimpse) => glimpse !== undefined && looksTheSame(glimpse, Buffer.from(stock)));
      if (!isKept) continue;
      kept++;
      expect(runOn(stock).answer, stock).toEqual(first.answer);
    }
    // To explain a missing name, `check` reads all of the file that lacks it.
    if (name === "check" && user.endsWith("missing")) expect(kept).toBe(0);
    else expect(kept).toBeGreaterThan(PLACES.length);
  });
});
