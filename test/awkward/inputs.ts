/** Sources that no sane project has, each with the status that `explain` must give for importing it. */

export interface Awkward {
  readonly source: () => string | Uint8Array;
  readonly statuses: readonly ("ok" | "error" | "unknown")[];
}

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");
const nested = (count: number, header: (index: number) => string, innermost: string) =>
  lines(count, (index) => " ".repeat(index) + header(index)) + `${" ".repeat(count)}${innermost}\n`;
const ok = (source: Awkward["source"]): Awkward => ({ source, statuses: ["ok"] });
const error = (source: Awkward["source"]): Awkward => ({ source, statuses: ["error"] });
const unknown = (source: Awkward["source"]): Awkward => ({ source, statuses: ["unknown"] });
/** Whether it compiles depends on the version of Python, and on its stack. */
const tooDeep = (source: Awkward["source"]): Awkward => ({ source, statuses: ["error", "unknown"] });

const UNDECIDED = "import random\nx = random.random()\n";

export const AWKWARD_SOURCES: Readonly<Record<string, Awkward>> = {
  "100,000 nested brackets": error(() => `x = ${"(".repeat(100_000)}${")".repeat(100_000)}\n`),
  "100,000 brackets that never close": error(() => `def f():\n    x = ${"[".repeat(100_000)}\n`),
  "a sum of 200,000 terms": tooDeep(() => `a = 1\nx = a${" + a".repeat(200_000)}\n`),
  "a condition of 200,000 terms": ok(() => `${UNDECIDED}if x${" and x".repeat(200_000)}: pass\n`),
  "a chain of 200,000 attributes": tooDeep(() => `import os\nos${".path".repeat(200_000)}\n`),
  "100,000 unary operators": tooDeep(() => `x = ${"-".repeat(100_000)}1\n`),
  "1,000 levels of indentation": error(() => nested(1000, () => "if True:", "pass")),
  "20 MB of data in one literal": ok(() => `DATA = [\n${lines(600_000, (i) => `    (${i}, "item number", 1.5),`)}]\n`),
  "20 MB of data in calls": ok(
    () => `R = dict\nDATA = [\n${lines(600_000, (i) => `    R(id=${i}, name="an item"),`)}]\n`,
  ),
  "20 MB of assignments": unknown(() => lines(700_000, (i) => `NAME_${i} = "value ${i}"`)),
  "20 MB of the shortest statements": unknown(() => "a=1\n".repeat(5_000_000)),
  "20 MB of statements on one line": unknown(() => "a=1;".repeat(5_000_000)),
  "20 MB of functions": unknown(() => "def f(a):\n  pass\n".repeat(1_200_000)),
  "20 MB of data with a syntax error": unknown(
    () => `DATA = [\n${lines(600_000, (i) => `    (${i}, "item number", 1.5),`)}`,
  ),
  "20 MB in one string": ok(() => `BLOB = "${"\\x00abcdef".repeat(2_000_000)}"\n`),
  "a file past the size limit": unknown(() => `#${" ".repeat(65 << 20)}\n`),
  "binary contents": error(() => Uint8Array.from({ length: 1 << 20 }, (_, i) => (i * i * 31 + (i >> 8)) & 0xff)),
  "UTF-16": error(() => Buffer.from("\ufeffimport os\n", "utf16le")),
  "an unclosed string": error(() => `x = "never closed\nimport os\n`),
  "an unclosed triple-quoted string": error(() => `def f():\n    """${"never closed\n".repeat(100_000)}`),
  "100,000 unclosed f-strings": error(() => `def f():\n${`    x = f"{\n`.repeat(100_000)}`),
  "an endless loop": ok(() => "n = 0\nwhile True:\n    n += 1\n"),
  "an endless loop that fills a list": ok(() => "items = []\nwhile True:\n    items.append(items)\n"),
  "19 endless loops, one in another": ok(() => `n = 0\n${nested(19, () => "while True:", "n += 1")}`),
  "19 long loops, one in another": ok(() => nested(19, (i) => `for n${i} in range(1000):`, "x = [n0]")),
  "19 undecided loops, one in another": ok(() => UNDECIDED + nested(19, (i) => `for n${i} in x:`, "y = [n0]")),
  "an endless generator": ok(() => "def count():\n    while True:\n        yield 1\nx = list(count())\n"),
  "endless recursion": ok(() => "def f():\n    import os\n    return f() + f() + f()\nf()\n"),
  "calls that double 100 times": ok(
    () => `def f0(): pass\n${lines(100, (i) => `def f${i + 1}():\n    import os\n    f${i}(); f${i}()`)}f100()\n`,
  ),
  "a __getattr__ that asks itself": ok(
    () => "import sys\ndef __getattr__(name):\n    return getattr(sys.modules[__name__], name)\n__getattr__('x')\n",
  ),
  "an exec that runs itself": ok(() => "code = 'exec(code); exec(code)'\nexec(code)\n"),
  "a module that reloads itself": ok(() => "import importlib, sys\nimportlib.reload(sys.modules[__name__])\n"),
  "a string doubled 200 times": ok(() => `s = "ab"\n${lines(200, () => "s = s + s")}import sys\nsys.path.append(s)\n`),
  "a string doubled in other ways": ok(() =>
    ["s *= 2", "s = f'{s}{s}'", "s = '%s%s' % (s, s)", "s = '{0}{0}'.format(s)", "s = s.join([s, s])"]
      .concat(["s = s.replace('a', s)", "s = os.path.join(s, s)", "s = repr([s, s])", "s = str(Path(s) / s)"])
      .map((step) => `import os\nfrom pathlib import Path\ns = "ab"\n${lines(200, () => step)}`)
      .join(""),
  ),
  "a list doubled 200 times": ok(() =>
    ["x = x + x", "x += x", "x.extend(x)", "x = [*x, *x]", "x[:0] = x", "x = [b for a in (x, x) for b in x]"]
      .map((step) => `x = ["a"]\n${lines(200, () => step)}`)
      .join(""),
  ),
  "a tuple that holds itself twice, 200 deep": ok(
    () =>
      `x = y = (len,)\n${lines(200, () => "x = (x, x); y = (y, y)")}x == y\nx in [y]\nrepr(x)\n{x: 1}\nunknown = id(x)\n`,
  ),
  "a huge power": ok(() => "x = 9 ** 9 ** 9\ny = 'a' * 10 ** 12\nz = [0] * 10 ** 12\n"),
  "a long string that is sliced without end": ok(() => `s = "a" * 150_000\nwhile True:\n    s = s[1:] + s[0]\n`),
  "a long list that is searched without end": ok(
    () => `x = list("a" * 150_000)\nwhile "b" not in x:\n    x.insert(0, "a")\n`,
  ),
  "10,000 names that only unseen code may have bound": ok(
    () => `${UNDECIDED}globals().update(x)\n${lines(10_000, (i) => `a${i} = b${i}`)}`,
  ),
  "10,000 undecided branches": ok(() => UNDECIDED + lines(10_000, (i) => `if x > ${i}:\n    n${i} = 1`)),
  "10,000 classes, each derived from the last": ok(
    () => `class C0: pass\n${lines(10_000, (i) => `class C${i + 1}(C${i}): pass`)}`,
  ),
  "10,000 imports that are caught": ok(() =>
    lines(10_000, (i) => `try:\n    import m${i}\nexcept ImportError:\n    pass`),
  ),
  "a name with 10,000 dots": unknown(() => `import a${".a".repeat(10_000)}\n`),
};
