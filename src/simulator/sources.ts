import type { ContentSet } from "../host/content-set.js";
import type { FileSystem, ReadProblem } from "../host/file-system.js";
import type { CompileResult, Interpreter } from "../host/interpreter.js";
import { MAX_COMPILED_BYTES } from "../host/limits.js";
import type { OverlayFileSystem } from "../host/overlay-file-system.js";
import type { ParsedModule, SyntaxProblem } from "../syntax/ast.js";
import { takeGlimpse } from "../syntax/glimpse.js";
import { bytesToJudge, findSyntaxProblem, parseModule, toRaw } from "../syntax/index.js";

export type SourceRead =
  | { readonly ok: true; readonly parsed: ParsedModule }
  | { readonly ok: false; readonly problem: ReadProblem; readonly detail: string };

export type Verdict =
  | { readonly kind: "compiles" }
  /** Our parser could not read all of it, and the interpreter either can or did not say. */
  | { readonly kind: "unreadable"; readonly problem: SyntaxProblem }
  | (Extract<CompileResult, { kind: "rejected" }> & { readonly problem: SyntaxProblem });

const COMPILES: Verdict = { kind: "compiles" };

/** Reads, parses and judges each file once. */
export class Sources {
  /** The texts in which our parser finds no fault, where they are remembered between runs. */
  sound: ContentSet | null = null;
  private readonly files = new Map<string, SourceRead>();
  private readonly verdicts = new Map<ParsedModule, Verdict>();

  constructor(
    private readonly fs: FileSystem,
    private readonly interpreter: Interpreter,
    /** Whether a file is edited so often that a saved run should know which parts of it mattered. */
    private readonly isOftenEdited: (file: string) => boolean = () => false,
  ) {}

  parse(file: string): ParsedModule | undefined {
    const source = this.read(file);
    return source.ok ? source.parsed : undefined;
  }

  read(file: string): SourceRead {
    let source = this.files.get(file);
    if (source === undefined) {
      source = this.load(file);
      this.files.set(file, source);
    }
    return source;
  }

  /** Whether the file has this word in it. One that is not parsed yet stays so. */
  mentions(file: string, word: string): boolean {
    const known = this.files.get(file);
    return known?.ok ? known.parsed.source.mentions(toRaw(word)) : this.fs.holds(file, word);
  }

  /** Whether the file compiles. `thorough` also reads the function bodies that parsing skims. */
  judge(file: string, parsed: ParsedModule, depth: "thorough" | "skim"): Verdict {
    if (depth === "skim" && parsed.problems.length === 0) return COMPILES;
    let verdict = this.verdicts.get(parsed);
    if (verdict === undefined) {
      verdict = this.isKnownSound(parsed)
        ? COMPILES
        : judgeSource(this.interpreter, parsed, file, () => this.bytesOf(file));
      this.verdicts.set(parsed, verdict);
    }
    return verdict;
  }

  private isKnownSound(parsed: ParsedModule): boolean {
    if (this.sound === null || parsed.problems.length > 0) return false;
    const { version, knowsCharacter } = this.interpreter;
    return this.sound.admits(bytesToJudge(parsed), () => findSyntaxProblem(parsed, version, knowsCharacter) === null);
  }

  private load(file: string): SourceRead {
    const { version } = this.interpreter;
    const glimpse = (): string | undefined => takeGlimpse(parsed, version);
    const result = this.fs.read(file, this.isOftenEdited(file) ? glimpse : undefined);
    if (!result.ok) return result;
    const parsed = parseModule(result.bytes, version);
    return { ok: true, parsed };
  }

  private bytesOf(file: string): Buffer | undefined {
    const result = this.fs.read(file);
    return result.ok ? result.bytes : undefined;
  }
}

/** The files after some changes. Those that are untouched need no second reading. */
export class OverlaySources extends Sources {
  constructor(
    private readonly overlay: OverlayFileSystem,
    interpreter: Interpreter,
    private readonly base: Sources,
  ) {
    super(overlay, interpreter);
  }

  override read(file: string): SourceRead {
    return this.overlay.isUntouched(file) ? this.base.read(file) : super.read(file);
  }

  override mentions(file: string, word: string): boolean {
    return this.overlay.isUntouched(file) ? this.base.mentions(file, word) : super.mentions(file, word);
  }

  override judge(file: string, parsed: ParsedModule, depth: "thorough" | "skim"): Verdict {
    return this.overlay.isUntouched(file) ? this.base.judge(file, parsed, depth) : super.judge(file, parsed, depth);
  }
}

/** Our parser only raises the suspicion; the interpreter's compiler decides. */
export function judgeSource(
  interpreter: Interpreter,
  parsed: ParsedModule,
  file: string,
  readBytes: () => Buffer | undefined,
): Verdict {
  const [first] = parsed.problems;
  if (first && !first.isDoubt && parsed.source.raw.length > MAX_COMPILED_BYTES)
    return { kind: "unreadable", problem: first };
  const problem = findSyntaxProblem(parsed, interpreter.version, interpreter.knowsCharacter) ?? first;
  if (problem === undefined) return COMPILES;
  const bytes = readBytes();
  const result = bytes === undefined ? undefined : interpreter.compile(bytes, file);
  if (result?.kind === "rejected") return { ...result, problem };
  const isRead = parsed.problems.every(({ isDoubt }) => isDoubt);
  return isRead && (result?.kind === "compiled" || problem.isDoubt) ? COMPILES : { kind: "unreadable", problem };
}
