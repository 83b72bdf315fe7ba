import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import type { Version } from "../../src/host/interpreter.js";
import { listImports } from "../../src/syntax/imports.js";
import { encodeSource, findSyntaxProblem, lineEndOf, parseModule, toRaw } from "../../src/syntax/index.js";
import { defaultPython } from "../support/interpreters.js";
import { compileErrors, versionOf } from "./cpython.js";

const python = defaultPython();
const version = versionOf(python.version);

const TEXT = `# A comment.
"""A docstring,
on two lines."""
import café, os.path as \\
    p
s = 'é'; from . import (a,
    b)
def f():
    if s:
        import inner  # é
`;
const IMPORTS = ["4:1 café,os.path", "6:10 a,b", "10:9 inner"];

const declaring = (line: string): string => TEXT.replace("# A comment.", line);

const ACCEPTED: Record<string, Buffer> = {
  "UTF-8": Buffer.from(TEXT),
  "a byte-order mark": Buffer.from(`\ufeff${TEXT}`),
  "a byte-order mark and a coding line": Buffer.from(`\ufeff${declaring("# -*- coding: utf-8 -*-")}`),
  CRLF: Buffer.from(TEXT.replaceAll("\n", "\r\n")),
  CR: Buffer.from(TEXT.replaceAll("\n", "\r")),
  "mixed line ends": Buffer.from(TEXT.replaceAll(":\n", ":\r\n").replace(",\n", ",\r")),
  "no last line end": Buffer.from(TEXT.trimEnd()),
  "blanks at line ends": Buffer.from(`${TEXT.replaceAll(":\n", ": \t\n")}  `),
  tabs: Buffer.from(TEXT.replace("    if", "\tif").replace("        import", "\t\t\t\t\t\t\t\timport")),
  "form feeds": Buffer.from(TEXT.replace("def f", "\fdef f") + "\f\n"),
  "decomposed accents in a name": Buffer.from(TEXT.replace("café", "cafe\u0301")),
  "Latin-1": Buffer.from(declaring("# coding: latin-1"), "latin1"),
  "Windows-1252 with CRLF": iconv.encode(declaring("# coding=cp1252 €").replaceAll("\n", "\r\n"), "cp1252"),
  "Mac Roman, declared for Vim": iconv.encode(declaring("# vim: set fileencoding=mac_roman :"), "macroman"),
  GB18030: iconv.encode(declaring("# coding: gb18030 中文"), "gb18030"),
};

const REFUSED: Record<string, [Buffer, RegExp]> = {
  "UTF-16": [Buffer.from(`\ufeff${TEXT}`, "utf16le"), /UTF-16/],
  "big-endian UTF-16": [Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16(), /UTF-16/],
  "UTF-16 with no mark": [Buffer.from("import os\n", "utf16le"), /null bytes/],
  "undeclared Latin-1": [Buffer.from(TEXT, "latin1"), /not valid UTF-8/],
  "a coding line on line 3": [Buffer.from(`#\n#\n# coding: latin-1\n${TEXT}`, "latin1"), /not valid UTF-8/],
  "an unknown encoding": [Buffer.from(declaring("# coding: klingon")), /unknown encoding: klingon/],
  "ASCII declared": [Buffer.from(declaring("# coding: ascii")), /non-ASCII/],
  "a mark against the coding line": [Buffer.from(`\ufeff${declaring("# coding: latin-1")}`), /with BOM/],
  "a mark in the middle": [Buffer.from(`${TEXT}\ufeffimport os\n`), /invalid character/],
  "a no-break space": [Buffer.from("import\u00a0os\n"), /invalid character/],
  "curly quotes": [Buffer.from("s = “a”\n"), /invalid character/],
  "tabs mixed with spaces": [Buffer.from("if a:\n\tb\n        c\n"), /tabs and spaces/],
};

function importsOf(file: Buffer, target: Version = version): string[] {
  const parsed = parseModule(file, target);
  return listImports(parsed).map(({ statement }) => {
    const { line, column } = parsed.source.position(statement.start);
    return `${line}:${column} ${statement.names.map(({ name }) => name).join()}`;
  });
}

describe.each(Object.entries(ACCEPTED))("a source with %s", (_, file) => {
  it("compiles, and has the same imports in the same places", () => {
    expect(compileErrors(python, [file])).toEqual([null]);
    expect(findSyntaxProblem(parseModule(file, version), version)).toBeNull();
    expect(importsOf(file)).toEqual(IMPORTS);
  });

  it("is written back byte for byte, and takes an edit", () => {
    const { source } = parseModule(file, version);
    expect(encodeSource(source, source.raw)).toEqual(file);
    const edited = encodeSource(source, `${source.raw}${lineEndOf(source)}${toRaw("import thé")}`)!;
    expect(edited.subarray(0, file.length)).toEqual(file);
    expect(importsOf(edited).at(-1)).toMatch(/:1 thé$/);
  });
});

it.each(Object.entries(REFUSED))("names the cause for a source with %s", (_, [file, cause]) => {
  expect(compileErrors(python, [file])).not.toEqual([null]);
  expect(findSyntaxProblem(parseModule(file, version), version)?.message).toMatch(cause);
});

it("still finds the imports of a UTF-16 file", () => {
  expect(importsOf(REFUSED["UTF-16"]![0])).toEqual(IMPORTS);
});

it("refuses to write what the file's encoding cannot hold", () => {
  const { source } = parseModule(ACCEPTED["Latin-1"]!, version);
  expect(encodeSource(source, source.raw + toRaw("# 中文"))).toBeNull();
});

it("reads on through Python 2 and through broken statements", () => {
  const file = Buffer.from('import a\nprint "x"\nimport b\nx = (1,\nimport c\ndef f(:\n  pass\ns = "open\nimport d\n');
  expect(importsOf(file)).toEqual(["1:1 a", "3:1 b", "5:1 c", "9:1 d"]);
  expect(findSyntaxProblem(parseModule(file, version), version)).toMatchObject({ kind: "python2" });
});

it.each([
  ['t"{a}"', [3, 14, 0]],
  ["try: pass\nexcept A, B: pass", [3, 14, 0]],
  ["lazy import a", [3, 15, 0]],
  ["[*a for a in b]", [3, 15, 0]],
] as [string, Version][])("accepts %j from the version that brought it", (text, since) => {
  const problemIn = (target: Version): unknown => findSyntaxProblem(parseModule(Buffer.from(text), target), target);
  expect(problemIn(since)).toBeNull();
  expect(problemIn([3, since[1] - 1, 0])).not.toBeNull();
});
