/** What follows a diagnostic's excerpt: the exception, the notes, and what to do. */
import type { Diagnostic, Fix, Severity } from "../rules/diagnostic.js";
import { changeFolder, shellCommand } from "../rules/shell.js";
import { alternativesOf, displayPath } from "../rules/wording.js";
import { displayWidth, escapeForTerminal, type Style, wrap } from "./terminal.js";

export interface TextOptions {
  /** Paths are shown relative to this folder. */
  readonly cwd: string;
  readonly style: Style;
  /** `sys.platform`, which decides how commands are quoted. */
  readonly platform?: string;
}

/** The room that a diagnostic's margin takes. */
const MARGIN = 8;
const NARROWEST = 40;
const ENDS_IN_COMMAND = /^(.*?:) ((?:\w+=\S* |(?:cd|set|uv|poetry|pdm|git|chmod|pyimport) |"?\S*python[\w.]*"? ).*)$/;

/** Each footnote is a list of finished lines. */
export function renderFootnotes(diagnostic: Diagnostic, { cwd, style, platform }: TextOptions): string[][] {
  const { exception, severity, notes, launch, launchFolder } = diagnostic;
  const move = launchFolder ? changeFolder(displayPath(launchFolder, cwd), platform) : "";
  const reproduction = launch && escapeForTerminal(move + shellCommand(["python", ...launch], platform));
  return [
    ...(exception ? [exceptionLines(exception, severity)] : []),
    ...notes.map((note) => labelled("note:", style.bold, [note], style)),
    ...(reproduction ? [[`${style.bold("to reproduce:")} ${reproduction}`]] : []),
    ...renderAdvice(diagnostic, style),
  ];
}

function exceptionLines({ type, message }: NonNullable<Diagnostic["exception"]>, severity: Severity): string[] {
  const verbs = type ? ["raises", "would raise"] : ["stops with:", "would stop with:"];
  const words = [type, message.trim()].filter(Boolean).join(": ");
  return `Python ${verbs[severity === "error" ? 0 : 1]} ${words}`.split("\n").map(escapeForTerminal);
}

/** Each way out stands once, on a line of its own: a fix that the help describes already is folded into it. */
function renderAdvice({ help, fixes }: Diagnostic, style: Style): string[][] {
  const unmatched = new Set(fixes);
  const ways = (help ? alternativesOf(help) : []).map((way, index) => {
    const fix = [...unmatched].find((each) => describes(way, each));
    if (fix) unmatched.delete(fix);
    // A rename's own description is the more exact: it has counted the imports.
    const text = fix && !fix.command && way.startsWith("rename ") && !way.includes("; ") ? fix.description : way;
    return [index === 0 ? text : `or ${text}`, ...(fix?.verified ? verdictOf(fix) : [])];
  });
  const others = [...unmatched].map((fix) => {
    const { description, command } = fix;
    return [command && !description.includes(command) ? `${description}: ${command}` : description, ...verdictOf(fix)];
  });
  return [
    ...ways.map((lines) => labelled("help:", style.green.bold, lines, style)),
    ...others.map((lines) => labelled("fix:", style.green.bold, lines, style)),
  ];
}

function describes(way: string, { command, description }: Fix): boolean {
  if (command) return way.endsWith(command);
  const gist = (text: string): string | undefined => /^rename .+? to [^\s,]+|^\w+ `[^`]+`/.exec(text)?.[0];
  const [ours, theirs] = [gist(way), gist(description)];
  // One import can be moved to several places.
  const sameTarget =
    !way.startsWith("move ") ||
    ["into", "below"].every((word) => way.includes(` ${word} `) === description.includes(` ${word} `));
  return ours !== undefined && ours === theirs && sameTarget;
}

function verdictOf({ verified, applicability, notes = [] }: Fix): string[] {
  const caution = applicability === "unsafe" ? ", but unsafe: read the diff first" : "";
  return [verified ? `this fix is verified${caution}` : "this fix is not verified", ...notes];
}

/** Paragraphs of plain text under a label. In a terminal they are wrapped, but a command stays whole for copying. */
function labelled(label: string, paint: Style, paragraphs: readonly string[], { columns = Infinity }: Style): string[] {
  const width = Math.max(NARROWEST, columns - MARGIN - label.length);
  const lines = paragraphs.map(escapeForTerminal).flatMap((text) => {
    if (displayWidth(text) <= width) return [text];
    const [, prose = text, command] = ENDS_IN_COMMAND.exec(text) ?? [];
    return [...wrap(prose, width), ...(command ? [`  ${command}`] : [])];
  });
  return lines.map((line, index) => `${index === 0 ? paint(label) : " ".repeat(label.length)} ${line}`);
}
