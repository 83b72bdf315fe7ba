/** Runs a command under the real interpreter, and reads off what happened. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../support/run.js";
import type { Command, Sandbox } from "./sandbox.js";

export interface Frame {
  readonly file: string;
  readonly line: number;
}

export interface LoadedModule {
  readonly name: string;
  readonly file: string | null;
}

export type Crash =
  | { readonly kind: "raised"; readonly type: string; readonly message: string; readonly frames: readonly Frame[] }
  /** Gave up with no traceback. */
  | { readonly kind: "launcher"; readonly message: string }
  /** Died while starting. */
  | { readonly kind: "fatal" };

/** `modules` is null where nothing could record them, as under `-S`. */
export type Truth = Crash | { readonly kind: "ok"; readonly modules: readonly LoadedModule[] | null };

const FRAME = /^ {2}File "(?<file>.+)", line (?<line>\d+)/gm;
const EXCEPTION = /^(?:[\w.]+\.)?(?<type>\w+)(?:: (?<message>[^]*?))?\n*$(?![^])/m;
/** The traceback printer appends these; they are no part of the exception's message. */
const SUGGESTION = /\. (Did you (mean|forget)|Site initialization is disabled|Although a module with).*$/;
/** Since 3.15 it prints these in place of the message. */
const MISSING_STDLIB = /^(?:Unsupported platform for .*|Standard library) module ('\w+').*$/;

export function readCrash(stderr: string): Crash {
  if (stderr.includes("Fatal Python error")) return { kind: "fatal" };
  // What goes wrong while the interpreter shuts down comes after the exception that ended the program.
  const traceback = stderr
    .split(/\nException ignored /)[0]!
    .split("Traceback (most recent call last):\n")
    .at(-1)!;
  const frames = [...traceback.matchAll(FRAME)];
  const lastFrame = frames.at(-1);
  const raised = lastFrame && EXCEPTION.exec(traceback.slice(lastFrame.index))?.groups;
  if (!raised) {
    const lastLine = stderr.trim().split("\n").at(-1)!;
    return { kind: "launcher", message: lastLine.replace(/^.*?(: |$)/, "") };
  }
  return {
    kind: "raised",
    type: raised.type!,
    message: (raised.message ?? "").replace(SUGGESTION, "").replace(MISSING_STDLIB, "No module named $1"),
    frames: frames.map(({ groups }) => ({ file: groups!.file!, line: Number(groups!.line) })),
  };
}

/** A .pth line that lists sys.modules at exit. It imports nothing that a project could shadow, and runs on 2.7. */
function recorder(output: string): string {
  const files = "[(n, getattr(m, '__dict__', {}).get('__file__')) for n, m in list(sys.modules.items())]";
  const lines = `''.join('%s\\t%s\\n' % pair for pair in ${files} if isinstance(pair[1], str))`;
  return `import sys, atexit; atexit.register(lambda: open(${JSON.stringify(output)}, 'w').write(${lines}))\n`;
}

function readModules(output: string): LoadedModule[] | null {
  if (!existsSync(output)) return null;
  const lines = readFileSync(output, "utf8").matchAll(/^(.*)\t(.*)$/gm);
  return [...lines].map(([, name, file]) => ({ name: name!, file: file! }));
}

export function observe(sandbox: Sandbox, { python, words, cwd, env }: Command): Truth {
  const output = join(sandbox.base, "modules.txt");
  const hook = join(sandbox.venv.sitePackages, "zz_observe.pth");
  writeFileSync(hook, recorder(output));
  const { status, stderr } = run(python, words, { cwd, env });
  writeFileSync(hook, "");
  return status === 0 ? { kind: "ok", modules: readModules(output) } : readCrash(stderr);
}

/** As a case's `truth` header spells it. */
export function truthWord(truth: Truth): string {
  return truth.kind === "raised" ? truth.type : truth.kind;
}
