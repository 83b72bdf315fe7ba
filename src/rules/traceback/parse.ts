/** Finds the exceptions in a terminal's output or a log, as Python and pytest print them. */
import { type LogLine, streamsIn } from "./log-lines.js";

export interface PrintedFrame {
  /** As printed: another machine's path, perhaps, or a name such as `<string>`. */
  readonly file: string;
  readonly line: number;
  /** `<module>` or a function; undefined where it is not printed, as for the place of a syntax error. */
  readonly scope: string | undefined;
  readonly source: string | undefined;
}

export interface PrintedException {
  /** Empty where the launcher gave up without a traceback. */
  readonly type: string;
  /** Its first line. */
  readonly message: string;
  /** Outermost first. */
  readonly frames: readonly PrintedFrame[];
  /** The exception that was being handled, or that is given as its cause. */
  readonly context: PrintedException | undefined;
  /** The index of its line in the text. */
  readonly position: number;
  readonly hints: Hints;
}

/** What the text before an exception tells about the launch. */
export interface Hints {
  /** A command line that a prompt or a CI service echoed. */
  readonly command?: string;
  readonly executable?: string;
  readonly version?: string;
  /** Set where pytest printed it: the file that it was loading, if it says so. */
  readonly pytest?: { readonly file?: string };
  readonly rootdir?: string;
}

const HEADER = /Traceback( \(most recent call last\))?:$/;
const LINK = /^(During handling of the above exception|The above exception was the direct cause)/;
const FRAME = /^File "(.+)", line (\d+)(?:, in (.+))?$/;
const NOTEBOOK_FRAME = /^(?:Cell (In ?\[\d+\]), line |File (\S.*?):)(\d+)(?:, in (\S+).*)?$/;
const PYTEST_FRAME = /^((?:[A-Za-z]:)?[^:]+\.pyw?|<[^>]+>):(\d+):(?: in (\S+)| (\w+))?$/;
const EXCEPTION = /^(?:[A-Za-z_][\w.]*\.)?([A-Z]\w*)(?::(?: +(.*))?)?$/;
const EXCEPTION_NAME = /(Error|Exception)$/;
const BARE_EXCEPTION = /\b(ModuleNotFoundError|ImportError|AttributeError|ValueError|TypeError): (\S.*)$/;
const LAUNCHER =
  /(?:^|\s)((?:[A-Za-z]:\\[^:]*\\|\S*[\\/])?[Pp]ython[\d.]*(?:\.exe)?): ((?:No module named|Error while finding module|can't open file|can't find '__main__'|Relative module names|No code object|Cannot use package).*)$/;
const FATAL_START = /Fatal Python error: (init_|initfs|initsite|Py_Initialize|Failed to import).*/;
const COMMAND = /(?:^|[$>%#+❯] ?|\bRun |\bRUN |\brun )((?:\S*[\\/])?(?:python[\d.]*|py|pytest)(?:\.exe)?(?: .*)?)$/;
const MOST_EXCEPTIONS = 1000;

/** In the order of the text. A chain is one exception, its last. */
export function parseTracebacks(text: string): PrintedException[] {
  const byPosition = new Map<number, PrintedException>();
  for (const exception of streamsIn(text).flatMap((lines) => new Reader().read(lines))) {
    const known = byPosition.get(exception.position);
    // A line that is read with its prefix on yields an exception too, but one without frames.
    if (!known || exception.frames.length > known.frames.length) byPosition.set(exception.position, exception);
  }
  const contexts = new Set([...byPosition.values()].map(({ context }) => context?.position));
  return [...byPosition.values()]
    .filter(({ position }) => !contexts.has(position))
    .sort((a, b) => a.position - b.position)
    .slice(-MOST_EXCEPTIONS);
}

/** The exception, then the ones that led to it. */
export function chainOf(exception: PrintedException): PrintedException[] {
  const chain = [];
  for (let link: PrintedException | undefined = exception; link; link = link.context) chain.push(link);
  return chain;
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

class Reader {
  private readonly exceptions: Mutable<PrintedException>[] = [];
  private frames: Mutable<PrintedFrame>[] = [];
  private frameIndent = 0;
  private isAfterFrame = false;
  private isLinked = false;
  private hints: Hints = {};
  /** pytest's long style marks the line first, and names its place below. */
  private marked: string | undefined;

  read(lines: readonly LogLine[]): PrintedException[] {
    for (const { text, index } of lines) {
      const isMarkedByPytest = /^\s*E(\s{2,}|\s\S|$)/.test(text);
      const line = isMarkedByPytest ? text.replace("E", " ") : text;
      const words = line.trim();
      if (words === "") continue;
      const indent = isMarkedByPytest ? -1 : line.length - line.trimStart().length;
      const isAfterFrame = this.isAfterFrame;
      this.isAfterFrame = false;
      if (this.readFrame(words, indent) || this.readException(words, indent, index, isAfterFrame)) continue;
      const frame = this.frames.at(-1);
      if (isAfterFrame && frame && frame.source === undefined && !/^(\?\?\?|[\^~]+|\d+( .*)?)$/.test(words)) {
        frame.source = words.replace(/^-+> \d+ +/, "");
      } else if (isAfterFrame && /^\d+( |$)/.test(words)) this.isAfterFrame = true;
      else this.readOther(words, indent, index);
    }
    return this.exceptions;
  }

  private readFrame(words: string, indent: number): boolean {
    const [, file, line, scope] = FRAME.exec(words) ?? [];
    if (file && line) return this.addFrame({ file, line: Number(line), scope, source: undefined }, indent);
    const [, cell, path, number, name] = NOTEBOOK_FRAME.exec(words) ?? [];
    if (number) {
      const frame = { file: path ?? `<${cell}>`, line: Number(number), scope: name ?? "<module>", source: undefined };
      return this.addFrame(frame, indent + 1);
    }
    return this.readPytestFrame(words, indent);
  }

  private readPytestFrame(words: string, indent: number): boolean {
    const [, file, line, scope, type] = PYTEST_FRAME.exec(words) ?? [];
    if (!file || !line) return false;
    const frame = { file, line: Number(line), scope, source: scope ? undefined : this.marked };
    const last = this.exceptions.at(-1);
    this.marked = undefined;
    const hints = (this.hints = { pytest: {}, ...this.hints });
    if (type === undefined) return this.addFrame(frame, indent);
    if (last?.type === type) Object.assign(last, { frames: [...last.frames, frame], hints });
    return true;
  }

  private addFrame(frame: PrintedFrame, indent: number): true {
    this.frames.push(frame);
    this.frameIndent = indent;
    this.isAfterFrame = true;
    return true;
  }

  /** An `indent` of -1 is a line that pytest marks with `E`. Text from a chat or a web page may have lost its own. */
  private readException(words: string, indent: number, position: number, isAfterFrame: boolean): boolean {
    const [, type, message] = EXCEPTION.exec(words) ?? [];
    if (!type) return false;
    const isNamedSo = EXCEPTION_NAME.test(type) && !(isAfterFrame && message === undefined && indent >= 0);
    const endsFrames = this.frames.length > 0 && indent >= 0 && indent < this.frameIndent;
    if (!endsFrames && !(isNamedSo && (indent < 0 || (this.frames.length > 0 && indent === this.frameIndent))))
      return false;
    this.addException(type, message ?? "", position);
    return true;
  }

  private addException(type: string, message: string, position: number): void {
    const context = this.isLinked ? this.exceptions.at(-1) : undefined;
    this.exceptions.push({ type, message, frames: this.frames, context, position, hints: this.hints });
    this.frames = [];
    this.isLinked = false;
  }

  private readOther(words: string, indent: number, position: number): void {
    const last = this.exceptions.at(-1);
    if (HEADER.test(words) || /^\w+ +Traceback \(most/.test(words)) this.frames = [];
    else if (LINK.test(words)) this.isLinked = true;
    else if (this.frames.length > 0 && indent > this.frameIndent && !words.startsWith("> ")) return;
    else if (last?.message === "" && last.type === "ImportError" && position - last.position < 4) last.message = words;
    else if (!this.readPytestLine(words, position)) this.readStrayLine(words, position);
  }

  private readPytestLine(words: string, position: number): boolean {
    const [, section] = /^_{2,} (.+?) _{2,}$/.exec(words) ?? [];
    const [, loading] = /^ImportError while (?:importing test module|loading conftest) '(.+)'\.$/.exec(words) ?? [];
    const [, version] = /^platform \w+ -- Python (\d+\.\d+\.\d+)/.exec(words) ?? [];
    const [, rootdir] = /^rootdir: (.+?)(?:, \w+: .*)?$/.exec(words) ?? [];
    if (section !== undefined) {
      this.hints = { ...this.hints, pytest: { file: /^ERROR collecting (.+\.py)$/.exec(section)?.[1] } };
      this.frames = [];
    } else if (loading) this.hints = { ...this.hints, pytest: { file: loading } };
    else if (version) this.hints = { ...this.hints, version };
    else if (rootdir) this.hints = { ...this.hints, rootdir };
    else if (words === "import file mismatch:") this.addException("CollectError", words, position);
    else if (/^> {2,}/.test(words)) this.marked = words.slice(1).trim();
    else return false;
    return true;
  }

  private readStrayLine(words: string, position: number): void {
    const [, executable, complaint] = LAUNCHER.exec(words) ?? [];
    const [, type, message] = BARE_EXCEPTION.exec(words) ?? [];
    const [, command] = COMMAND.exec(words) ?? [];
    const refusal = complaint ?? FATAL_START.exec(words)?.[0];
    if (refusal) {
      const hints = { ...this.hints, executable };
      this.exceptions.push({ type: "", message: refusal, frames: [], context: undefined, position, hints });
    } else if (type && message) {
      this.exceptions.push({ type, message, frames: [], context: undefined, position, hints: {} });
    } else if (command) this.hints = { command };
  }
}
