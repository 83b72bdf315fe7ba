/** The launches that could have printed a traceback. Only a replay tells which of them does. */
import { isIdentifier } from "../../finders/dotted-names.js";
import { isAtLeast } from "../../host/interpreter.js";
import { ancestorsOf, isWithin } from "../../host/paths.js";
import { parseCommand } from "../../project/config-launch.js";
import type { Launch, LaunchTarget, PythonFlag } from "../../simulator/launch.js";
import type { World } from "../../simulator/world.js";
import { displayPath } from "../wording.js";
import { gistOf, moduleIn } from "./gist.js";
import { installedAt, type LocatedFrame, type Locator, withSlashes } from "./locate.js";
import type { PrintedException } from "./parse.js";

export interface Guess {
  readonly launch: Launch;
  /**
   * `stated`: the user or the text gives it. `frames`: the first frames show it. `tool`: it stands for a program such
   * as `pytest`, which leaves the working folder off sys.path. `import`: it stands for the part of the way that is left
   * after code that no replay follows. `message`: no frame shows the import.
   */
  readonly basis: "stated" | "frames" | "tool" | "import" | "message";
}

export interface Setting {
  readonly world: World;
  readonly locator: Locator;
  readonly cwd: string;
  readonly env: Launch["env"];
}

const MOST_GUESSES = 16;

/** Likeliest first. `frames` are those of `exception`. */
export function guessLaunches(setting: Setting, exception: PrintedException, frames: readonly LocatedFrame[]): Guess[] {
  const guesser = new Guesser(setting, exception, frames);
  const traced = [...guesser.fromStart(), ...guesser.fromMiddle()];
  // A name that `import_module` fails on often comes from a setting, which no replay may follow.
  const isComputed = /importlib[\\/.]/.test(frames.at(-1)?.file ?? "");
  const told = traced.length === 0 || isComputed ? guesser.fromMessage() : [];
  const all = [...guesser.echoed(), ...guesser.withToolForm([...traced, ...told])];
  const distinct = new Map<string, Guess>();
  for (const guess of all) {
    const { target, flags, args, cwd } = guess.launch;
    const key = JSON.stringify([target, flags, args, cwd]);
    if (!distinct.has(key)) distinct.set(key, guess);
  }
  return [...distinct.values()].slice(0, MOST_GUESSES);
}

class Guesser {
  private readonly paths: World["fs"]["paths"];

  constructor(
    private readonly setting: Setting,
    private readonly exception: PrintedException,
    private readonly frames: readonly LocatedFrame[],
  ) {
    this.paths = setting.world.fs.paths;
  }

  echoed(): Guess[] {
    const { world, locator, cwd } = this.setting;
    const [, program, rest = ""] = /^(\S+)(.*?)(?: +(?:\d?>|[|;&]).*)?$/.exec(this.exception.hints.command ?? "") ?? [];
    const isPytest = /pytest(\.exe)?$/.test(program ?? "");
    const command = program && parseCommand(isPytest ? `-m pytest ${rest}` : rest);
    if (!command) return [];
    if (isPytest) return [this.guess("tool", command.target, cwd, command.args)];
    const { target } = command;
    if (target.kind === "module" && this.isToolLaunch() && target.name !== "pytest") return [];
    const script = target.kind === "script" ? locator.translate(target.path) : undefined;
    if (target.kind === "script" && !script) return [];
    const local: LaunchTarget = script ? { kind: "script", path: world.fs.paths.relative(cwd, script) || "." } : target;
    return [
      { basis: "stated", launch: { ...this.guess("stated", local, cwd, command.args).launch, flags: command.flags } },
    ];
  }

  fromStart(): Guess[] {
    if (this.exception.hints.pytest) return this.underPytest();
    if (this.exception.type === "") return this.refusedByLauncher();
    const start = this.frames.findIndex((frame) => !isRunpy(frame));
    const first = this.frames[start];
    if (!first) return [];
    if (start > 0 && first.local) return this.underRunpy(first.local);
    if (first.origin === "typed") return this.typed(first, this.frames[start + 1]);
    // A handler that logs an exception prints only the frames below itself.
    return first.local && (first.scope ?? "<module>") === "<module>" ? this.asScript(first.local) : [];
  }

  /** Each module that is entered from a library or a function, outermost first. */
  fromMiddle(): Guess[] {
    const entered = this.frames.filter((frame, index) => {
      const before = this.frames[index - 1];
      if (!before) return frame.scope !== undefined && frame.scope !== "<module>";
      return !(before.local && before.scope === "<module>") && !isRunpy(before) && before.origin !== "typed";
    });
    const own = [...new Set(entered.flatMap(({ local }) => local ?? []))];
    return own.flatMap((file) => this.importing(file));
  }

  /** A console script has its own folder first on sys.path, though some add the working folder themselves. */
  withToolForm(guesses: readonly Guess[]): Guess[] {
    const { cwd, world } = this.setting;
    const [first, second] = this.frames;
    if (first?.origin !== "launcher") return [...guesses];
    const isAtHand = world.fs.kind(this.paths.resolve(cwd, first.file)) === "file" && second?.origin !== "library";
    return [
      ...(isAtHand
        ? [this.guess("frames", { kind: "script", path: displayPath(first.file, cwd, this.paths) }, cwd)]
        : []),
      ...guesses,
      ...guesses.slice(0, 1).map(({ launch }) => this.guess("tool", launch.target, cwd, launch.args)),
    ];
  }

  /** No line of the user's names the module: a library fails by itself, or a tool can't find what it is to load. */
  fromMessage(): Guess[] {
    const below = this.frames.findLastIndex(({ local }) => local) + 1;
    const library = this.frames.find(({ origin, scope }, index) => {
      return index >= below && origin === "library" && scope === "<module>" && !isRunpy(this.frames[index - 1]);
    });
    const module = library && installedName(library);
    const { kind, subject } = gistOf(this.exception);
    const owner = moduleIn(this.exception);
    const statement = this.frames.at(-1)?.source;
    const codes = [
      module && `import ${module}`,
      kind === "module" && subject.split(".").every(isIdentifier) && `import ${subject}`,
      kind === "name" && owner && `from ${owner} import ${subject}`,
      kind === "attribute" && owner && `import ${owner}; ${owner}.${subject}`,
      isImportLine(statement) && !statement.startsWith("from .") && statement,
    ];
    const script = this.frames[0]?.local;
    const folder = script === undefined ? this.setting.cwd : this.paths.dirname(script);
    return codes.flatMap((code) => (code ? [this.guess("message", { kind: "code", code }, folder)] : []));
  }

  private underPytest(): Guess[] {
    const { locator, cwd } = this.setting;
    const { pytest, rootdir } = this.exception.hints;
    const [named] = pytest?.file ? locator.locate([{ file: pytest.file, line: 1, scope: "", source: undefined }]) : [];
    const file = named?.local ?? this.frames.find(({ local }) => local)?.local;
    const subject = file?.endsWith("conftest.py") ? this.paths.dirname(file) : file;
    const folders = [cwd, (rootdir && locator.translate(rootdir)) || this.setting.world.projectRoot];
    const target: LaunchTarget = { kind: "module", name: "pytest" };
    return [...(subject ? [[subject]] : []), []].flatMap((subjects) =>
      folders.flatMap((folder) => {
        const args = subjects.map((path) => this.paths.relative(folder, path) || ".");
        return [this.guess("frames", target, folder, args), this.guess("tool", target, folder, args)];
      }),
    );
  }

  private refusedByLauncher(): Guess[] {
    const { locator, cwd } = this.setting;
    const { message } = this.exception;
    // Where Python cannot start, any launch fails alike.
    if (message.startsWith("Fatal")) return [this.guess("message", { kind: "code", code: "pass" }, cwd)];
    const [, name] =
      /(?:specification for '|^No module named |available for |module; ')([^\s';]+?)(?:\.__main__)?(?:[';]|$)/.exec(
        message,
      ) ?? [];
    if (name) return [this.guess("frames", { kind: "module", name }, cwd)];
    const [, written] = /^can't (?:open file|find '__main__' module in) '(.+?)'(?::|$)/.exec(message) ?? [];
    if (!written) return [];
    const slashed = withSlashes(written.replaceAll("\\\\", "\\"));
    const isHere = isWithin(this.paths, cwd, this.paths.resolve(cwd, slashed)) && !/^\w:/.test(slashed);
    const path = locator.translate(slashed) ?? this.paths.resolve(cwd, isHere ? slashed : this.paths.basename(slashed));
    return [this.guess("frames", { kind: "script", path: this.paths.relative(cwd, path) || "." }, cwd)];
  }

  /** `-m pkg.tool` shows only `pkg` where its `__init__.py` fails, and `-m pkg` fails there alike. */
  private underRunpy(file: string): Guess[] {
    const named = this.namesOf(file).map(({ root, name }) => {
      return this.guess("frames", { kind: "module", name: name.replace(/\.__main__$/, "") }, root);
    });
    if (this.paths.basename(file) !== "__main__.py") return named;
    const { cwd } = this.setting;
    const path = this.paths.relative(cwd, this.paths.dirname(file)) || ".";
    const packages = named.filter(({ launch: { target } }) => target.kind === "module" && target.name !== "__main__");
    return [...packages, this.guess("frames", { kind: "script", path }, cwd)];
  }

  private typed({ source }: LocatedFrame, next: LocatedFrame | undefined): Guess[] {
    const quoted = isImportLine(source) ? [this.guess("frames", { kind: "code", code: source }, this.setting.cwd)] : [];
    return [...quoted, ...(next?.local ? this.importing(next.local) : [])];
  }

  /** The working folder matters only to code that puts a relative path on sys.path. */
  private asScript(file: string): Guess[] {
    const { cwd, world } = this.setting;
    return [cwd, this.paths.dirname(file), world.projectRoot].map((folder) =>
      this.guess("frames", { kind: "script", path: this.paths.relative(folder, file) }, folder),
    );
  }

  private importing(file: string): Guess[] {
    return this.namesOf(file).map(({ root, name }) =>
      this.guess("import", { kind: "code", code: `import ${name}` }, root),
    );
  }

  /** The file's name from each folder that could have been on sys.path. Those that are no package come first. */
  private namesOf(file: string): { root: string; name: string }[] {
    const { cwd, world } = this.setting;
    const { paths } = this;
    const isPackage = (folder: string): boolean => world.fs.list(folder)?.has("__init__.py") ?? false;
    const above = ancestorsOf(paths, paths.dirname(file));
    const top = above.find((folder) => !isPackage(folder));
    const roots = above.filter(
      (folder) => folder === cwd || folder === top || isWithin(paths, world.projectRoot, folder),
    );
    const rank = (root: string): number =>
      isPackage(root) ? 4 : paths.basename(root) === "src" ? 0 : root === cwd ? 1 : root === top ? 2 : 3;
    return roots
      .sort((a, b) => rank(a) - rank(b))
      .flatMap((root) => {
        const name = dotted(paths.relative(root, file).split(paths.sep));
        return name ? [{ root, name }] : [];
      });
  }

  private isToolLaunch(): boolean {
    const first = this.frames.find((frame) => !isRunpy(frame));
    return first !== undefined && first.local === undefined;
  }

  private guess(basis: Guess["basis"], target: LaunchTarget, cwd: string, args: readonly string[] = []): Guess {
    const { env, world } = this.setting;
    const { version } = world.interpreter;
    const withoutFolder: PythonFlag[] = isAtLeast(version, 3, 11) ? ["P"] : isAtLeast(version, 3, 4) ? ["I"] : [];
    return { basis, launch: { target, flags: basis === "tool" ? withoutFolder : [], args, cwd, env } };
  }
}

function isRunpy(frame: LocatedFrame | undefined): boolean {
  return frame !== undefined && frame.local === undefined && /[\\/]runpy\.py$|^<frozen runpy>$/.test(frame.file);
}

function isImportLine(source: string | undefined): source is string {
  return source !== undefined && /^(import|from) .*[^(,\\]$/.test(source);
}

function installedName({ file }: LocatedFrame): string | undefined {
  return dotted(installedAt(file)?.below.split("/") ?? []);
}

function dotted(parts: readonly string[]): string | undefined {
  const names = parts.map((part) => part.replace(/\.py$/, "")).filter((part) => part !== "__init__");
  return names.length > 0 && names.every(isIdentifier) ? names.join(".") : undefined;
}
