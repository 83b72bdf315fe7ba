/** Random projects as plain data, so that fast-check can shrink them. render.ts turns them into source. */
import fc from "fast-check";

/** Few enough that they collide, and `a` is also a module's name. */
const NAMES = ["x", "y", "_z", "a"];
const HANDLED = ["ImportError", "ModuleNotFoundError", "AttributeError", "(NameError, ImportError)", "Exception"];
const CONDITIONS = [
  "__name__ == '__main__'",
  "__name__ != '__main__'",
  "__package__",
  "sys.version_info >= (3, 10)",
  "sys.platform == 'win32'",
  "'pkg.a' in sys.modules",
];

/** An index into the project's modules, and how to spell it. `bare` drops the package, as Python 2 allowed. */
export interface Target {
  readonly index: number;
  readonly spelling: "absolute" | "relative" | "bare" | "absent";
}

export type Statement =
  | { readonly kind: "import" | "import-as" | "from-parent" | "star" | "import-module"; readonly target: Target }
  | { readonly kind: "forget" | "block" | "alias"; readonly target: Target }
  | { readonly kind: "from" | "attribute" | "reach" | "lazy"; readonly target: Target; readonly name: string }
  | { readonly kind: "use" | "delete"; readonly name: string }
  | { readonly kind: "all"; readonly names: readonly string[] }
  | { readonly kind: "path"; readonly edit: string }
  | { readonly kind: "try"; readonly handled: string; readonly body: Block; readonly handler: Block }
  | { readonly kind: "if"; readonly condition: string; readonly body: Block }
  | { readonly kind: "if-found"; readonly target: Target; readonly body: Block }
  | { readonly kind: "else" | "finally"; readonly body: Block; readonly after: Block }
  | { readonly kind: "called" | "uncalled" | "class" | "suppress" | "twice"; readonly body: Block };

export type Block = readonly Statement[];

export interface Module {
  readonly path: string;
  readonly statements: Block;
  /** How many statements come before the definitions, which decides what a cycle finds. */
  readonly definitionsAt: number;
}

export interface Project {
  readonly modules: readonly Module[];
  readonly main: Block;
  readonly launch: "main" | "script" | "module" | "code" | "folder";
  /** An index into `modules`, for the launches that name one. */
  readonly launched: number;
  readonly pythonPath: "" | "{root}" | "{root}/lib";
}

const name = fc.constantFrom(...NAMES);

const target: fc.Arbitrary<Target> = fc.record({
  index: fc.nat(59),
  spelling: fc.oneof(
    { weight: 20, arbitrary: fc.constant("absolute" as const) },
    { weight: 10, arbitrary: fc.constant("relative" as const) },
    { weight: 1, arbitrary: fc.constantFrom("bare" as const, "absent" as const) },
  ),
});

function kind<const Kind extends string>(...kinds: [Kind, ...Kind[]]): fc.Arbitrary<Kind> {
  return fc.constantFrom(...kinds);
}

const simpleStatement: fc.Arbitrary<Statement> = fc.oneof(
  {
    weight: 12,
    arbitrary: fc.record({ kind: kind("import", "import-as", "from-parent", "star", "import-module"), target }),
  },
  { weight: 8, arbitrary: fc.record({ kind: kind("from", "attribute"), target, name }) },
  { weight: 1, arbitrary: fc.record({ kind: kind("reach", "lazy"), target, name }) },
  { weight: 1, arbitrary: fc.record({ kind: kind("forget", "block", "alias"), target }) },
  { weight: 1, arbitrary: fc.record({ kind: kind("use", "delete"), name }) },
  { weight: 1, arbitrary: fc.record({ kind: kind("all"), names: fc.subarray([...NAMES, "b"]) }) },
  {
    weight: 1,
    arbitrary: fc.record({
      kind: kind("path"),
      edit: fc.constantFrom("insert(0, 'lib')", "append('lib')", "append('pkg')"),
    }),
  },
);

function block(depth: number, maxLength: number): fc.Arbitrary<Block> {
  if (depth === 0) return fc.array(simpleStatement, { maxLength });
  const body = block(depth - 1, 2);
  const statement = fc.oneof(
    { weight: 12, arbitrary: simpleStatement },
    {
      weight: 3,
      arbitrary: fc.record({ kind: kind("try"), handled: fc.constantFrom(...HANDLED), body, handler: body }),
    },
    { weight: 1, arbitrary: fc.record({ kind: kind("if"), condition: fc.constantFrom(...CONDITIONS), body }) },
    { weight: 1, arbitrary: fc.record({ kind: kind("if-found"), target, body }) },
    { weight: 1, arbitrary: fc.record({ kind: kind("else", "finally"), body, after: body }) },
    { weight: 2, arbitrary: fc.record({ kind: kind("called", "uncalled", "class", "suppress", "twice"), body }) },
  );
  return fc.array(statement, { maxLength });
}

function moduleAt(path: string): fc.Arbitrary<Module> {
  return fc.record({ path: fc.constant(path), statements: block(2, 3), definitionsAt: fc.nat(3) });
}

/** Each path has one chance in `odds` of holding a module. */
function modulesAmong(paths: readonly string[], odds: number): fc.Arbitrary<Module[]> {
  const slots = paths.map((path) => fc.tuple(fc.integer({ min: 1, max: odds }), moduleAt(path)));
  return fc.tuple(...slots).map((drawn) => drawn.filter(([roll]) => roll === odds).map(([, module]) => module));
}

function together(...groups: fc.Arbitrary<Module[]>[]): fc.Arbitrary<Module[]> {
  return fc.tuple(...groups).map((drawn) => drawn.flat());
}

const ORDINARY = ["a.py", "b.py", "pkg/__init__.py", "pkg/b.py", "pkg/sub/__init__.py", "pkg/sub/a.py", "ns/a.py"];
const CLASHING = [
  ...["a/__init__.py", "b/a.py", "pkg.py", "pkg/sub.py", "pkg/x.py", "pkg/__main__.py", "lib/a.py", "lib/ns/b.py"],
  ...["io/__init__.py", "time.py", "keyword.py", "bisect.py"],
  ...["b.py", "c.py", "pkg/__init__.py", "ns/c.py", "ns/__init__.py"].map((path) => `site-packages/${path}`),
];

export const anyProject: fc.Arbitrary<Project> = fc.record({
  modules: together(modulesAmong(["pkg/a.py"], 1), modulesAmong(ORDINARY, 2), modulesAmong(CLASHING, 10)),
  main: fc.tuple(simpleStatement, block(2, 4)).map(([first, rest]) => [first, ...rest]),
  launch: fc.constantFrom("main", "main", "main", "script", "module", "module", "code", "code", "folder"),
  launched: fc.nat(59),
  pythonPath: fc.constantFrom("", "", "{root}", "{root}/lib"),
});

/** One regular package and nothing else, so that there is no doubt how each file is meant to be launched. */
export const anyPackage: fc.Arbitrary<Module[]> = together(
  modulesAmong(["pkg/__init__.py", "pkg/a.py", "pkg/sub/__init__.py"], 1),
  modulesAmong(["pkg/b.py", "pkg/sub/a.py"], 2),
);
