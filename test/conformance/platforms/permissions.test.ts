/** Tests may run as root, whom no permission stops. */
import { expect, test } from "vitest";
import { PathFinder } from "../../../src/finders/path-finder.js";
import { MemoryFileSystem } from "../../../src/host/memory-file-system.js";
import { worldAt } from "../../check/world.js";
import { tempProject } from "../../support/project.js";

class WithUnlistedFolder extends MemoryFileSystem {
  override list(folder: string) {
    return folder === "/project/shop" ? undefined : super.list(folder);
  }
}

test("a package that can be entered but not listed is a package, with no submodules", () => {
  const fs = new WithUnlistedFolder({ "/project/shop/__init__.py": "", "/project/shop/orders.py": "" });
  const finder = new PathFinder(fs, worldAt(tempProject()).interpreter);
  expect(finder.findSpec("shop", ["/project"])?.file).toBe("/project/shop/__init__.py");
  expect(finder.findSpec("shop.orders", ["/project/shop"])).toBeNull();
});
