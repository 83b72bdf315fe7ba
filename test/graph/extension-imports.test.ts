import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { guessExtensionImports } from "../../src/simulator/imports/extension-imports.js";
import { readExtensionStrings } from "../../src/simulator/imports/extension-strings.js";
import { worldAt } from "../check/world.js";
import { tempProject, tempVenv } from "../support/project.js";

const cStrings = (...strings: string[]) => Buffer.from(`\0${strings.join("\0")}\0`);
const aligned = (...parts: Buffer[]) =>
  Buffer.concat(parts.flatMap((part) => [part, Buffer.alloc(16 - (part.length % 8))]));

/** LZSS that copies nothing: a byte of flags before every eight plain ones. */
function plainLzss(text: Buffer): Buffer {
  const groups = text.toString("latin1").match(/[^]{1,8}/g)!;
  return Buffer.from(groups.map((group) => `\xff${group.padEnd(8)}`).join(""), "latin1");
}

const PACKINGS = {
  plain: (text: Buffer) => text,
  zlib: (text: Buffer) => deflateSync(text, { level: 9 }),
  LZSS: plainLzss,
};

/** As Cython 3.2 and later lay out a module's strings. */
function cython(literals: string[], table: string[], packing: keyof typeof PACKINGS = "zlib"): Buffer {
  const strings = ["a docstring ".repeat(20), "__main__", "__name__", "__test__", ...table];
  const lengths = Buffer.from(Uint32Array.from(strings, ({ length }) => length).buffer);
  return aligned(
    cStrings("cython_runtime", packing, ...literals),
    lengths,
    PACKINGS[packing](Buffer.from(strings.join(""))),
  );
}

function guess(binary: Buffer) {
  const empty = ["kit/__init__.py", "kit/rows.py", "kit/errors.py", "kit/testing/__init__.py", "kit/testing/tools.py"];
  const others = ["kit/core/__init__.py", "kit/core/fast.so", "numpy/__init__.py", "torch/__init__.py"];
  const venv = tempVenv({
    ...Object.fromEntries([...empty, ...others].map((file) => [file, ""])),
    "kit/_speed.so": binary,
  });
  const file = join(venv.sitePackages, "kit/_speed.so");
  return guessExtensionImports(worldAt(tempProject(), venv), {
    name: "kit._speed",
    kind: "extension",
    file,
    searchPath: null,
    entry: null,
  });
}

describe("the strings of an extension module", () => {
  it.each(["plain", "zlib", "LZSS"] as const)("are cut out of Cython's %s table", (packing) => {
    const { table } = readExtensionStrings(cython([], ["kit.errors", "rows"], packing));
    expect([...table]).toEqual(["__main__", "__name__", "__test__", "kit.errors", "rows"]);
  });

  it("are still read where the ELF header is damaged", () => {
    const binary = Buffer.concat([Buffer.from("\x7fELF\x02\x01"), Buffer.alloc(80, 0xff), cStrings("kit.errors")]);
    expect([...readExtensionStrings(binary).literals]).toEqual(["kit.errors"]);
  });
});

describe("what an extension module imports", () => {
  it("is, for C, the modules that its strings name", () => {
    const binary = cStrings(
      "decimal",
      "datetime.datetime_CAPI",
      "numpy.core._multiarray_umath",
      "kit.errors",
      "kit._speed",
    );
    expect(guess(binary)).toEqual({
      likely: ["decimal", "datetime", "numpy"],
      possible: ["kit.errors"],
      registers: [],
    });
  });

  it("leaves out everyday words, classes, optional companions and test support", () => {
    const binary = cStrings("array", "code", "kit.errors.Error", "kit.absent", "torch", "rows", "kit.testing.tools");
    expect(guess(binary)).toEqual({ likely: [], possible: [], registers: [] });
  });

  it("comes with the modules that Cython makes", () => {
    const types = "_cython_3_2_4.generator";
    expect(guess(cython([types, "init kit._speed"], [])).registers).toEqual(["cython_runtime", "_cython_3_2_4"]);
    expect(guess(cython(["init _speed"], [])).registers).toEqual(["cython_runtime", "_speed"]);
  });

  it("includes, for Cython, its cimports and its relative imports", () => {
    const binary = cython(["kit.core.fast"], ["asyncio.coroutines", "gc", "kit.errors", "rows"]);
    expect(guess(binary)).toMatchObject({
      likely: expect.arrayContaining(["kit.core.fast"]),
      possible: ["kit.errors", "kit.rows"],
    });
    expect(guess(binary).likely).not.toContain("gc");
  });
});
