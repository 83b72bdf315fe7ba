import type { Source } from "../text/source.js";
import { afterEscape, Char, characterSet, endOfLine, isBlank, isDigit, isNameByte, isQuote } from "./characters.js";
import { nextTabStop } from "./characters.js";
import { hasFields, plainStringEnd, prefixBefore, quoteLength, stringEnd, UNTERMINATED } from "./string-ends.js";

/** What was seen in a stretch of statements without parsing them. */
export interface Skim {
  /** After the last code. */
  end: number;
  /** Where the first line after the stretch starts. */
  nextLine: number;
  /** Where the last import statement starts, or -1. */
  lastImport: number;
  /** Where each `global` statement starts. */
  globals: number[] | null;
}

const STRUCTURE = characterSet("\n#'\"\\()[]{}:;");
const IMPORT_START = /(?:import|from|lazy[ \t]+(?:import|from))(?![\w\x80-\xff])/y;
/** No bracket can hold such a line, so one before it was left open. */
const SURE_STATEMENT = /(?:(?:async +)?def|class|import|from +[\w.]+ +import)[ \t]/y;

/** Runs from `start` to the end of its logical line, and on over every line that is indented more than `indent`. */
export function skim(source: Source, start: number, indent: number): Skim {
  const { bytes, latin1: raw } = source;
  const result: Skim = { end: start, nextLine: bytes.length, lastImport: -1, globals: null };
  let depth = 0;
  let commentStart = -1;
  noteStatement(source, start, result);
  for (let at = start; at < bytes.length;) {
    let byte = bytes[at] as number;
    while (STRUCTURE[byte] === 0) byte = bytes[++at] as number;
    if (byte === Char.OpenParen || byte === Char.OpenBracket || byte === Char.OpenBrace) {
      depth++;
      at++;
    } else if (byte === Char.CloseParen || byte === Char.CloseBracket || byte === Char.CloseBrace) {
      if (depth > 0) depth--;
      at++;
    } else if (byte === Char.LineFeed) {
      result.end = commentStart < 0 ? at : commentStart;
      commentStart = -1;
      const lineStart = nextCodeLine(bytes, at + 1);
      if (lineStart === bytes.length) break;
      at = skipBlanks(bytes, lineStart);
      if (indentOf(bytes, lineStart, at) <= indent && (depth === 0 || matchesAt(SURE_STATEMENT, raw, at))) {
        result.nextLine = lineStart;
        break;
      }
      if (depth === 0) noteStatement(source, at, result);
    } else if (isQuote(byte)) {
      at = skipString(source, at);
    } else if (byte === Char.Hash) {
      commentStart = at;
      at = endOfLine(bytes, at);
    } else if (byte === Char.Backslash) {
      at = afterEscape(bytes, at);
    } else {
      at++;
      if (depth === 0) noteStatement(source, at, result);
    }
  }
  while (result.end > start && isBlank(bytes[result.end - 1] as number)) result.end--;
  return result;
}

/**
 * Where reading can go on after a broken statement at `start`: the next line that is indented `indent` or less.
 * Brackets are not counted, because they are what is most often broken.
 */
export function lineAfterBroken(source: Source, start: number, indent: number): number {
  const bytes = source.bytes;
  for (let at = start; at < bytes.length;) {
    const byte = bytes[at] as number;
    if (byte === Char.LineFeed) {
      const lineStart = nextCodeLine(bytes, at + 1);
      if (lineStart === bytes.length) break;
      at = skipBlanks(bytes, lineStart);
      if (indentOf(bytes, lineStart, at) <= indent && !matchesAt(/[)\]}]/y, source.latin1, at)) return lineStart;
    } else if (isQuote(byte)) at = skipString(source, at);
    else if (byte === Char.Hash) at = endOfLine(bytes, at);
    else at = byte === Char.Backslash ? afterEscape(bytes, at) : at + 1;
  }
  return bytes.length;
}

const PLAIN_WORD = /(?:True|False|None)(?!\w)|[rbuRBU]{1,2}(?=['"])/y;

/**
 * From `from`, inside one open bracket, runs over numbers, strings and punctuation. Stops at the bracket that
 * closes it, or earlier at the first thing that might be a name.
 */
export function skimPlainData(source: Source, from: number): number {
  const { bytes, latin1: raw } = source;
  let depth = 0;
  let at = from;
  while (at < bytes.length - 1) {
    const byte = bytes[at] as number;
    if (isDigit(byte)) {
      do at++;
      while (isNameByte(bytes[at]));
    } else if (isNameByte(byte)) {
      if (!matchesAt(PLAIN_WORD, raw, at)) break;
      at = PLAIN_WORD.lastIndex;
    } else if (isQuote(byte)) {
      const end = plainStringEnd(bytes, raw, at);
      if (end === UNTERMINATED) break;
      at = end;
    } else if (byte === Char.Hash) {
      at = endOfLine(bytes, at);
    } else {
      if (byte === Char.OpenParen || byte === Char.OpenBracket || byte === Char.OpenBrace) depth++;
      else if ((byte === Char.CloseParen || byte === Char.CloseBracket || byte === Char.CloseBrace) && --depth < 0)
        break;
      at++;
    }
  }
  return at;
}

function noteStatement(source: Source, from: number, result: Skim): void {
  const { bytes, latin1: raw } = source;
  let at = skipBlanks(bytes, from);
  while (bytes[at] === Char.Backslash && afterEscape(bytes, at) < bytes.length) {
    at = skipBlanks(bytes, afterEscape(bytes, at));
  }
  const first = bytes[at];
  if (first === Char.G) {
    if (raw.startsWith("global", at) && !isNameByte(bytes[at + 6])) (result.globals ??= []).push(at);
  } else if (
    first === Char.I ? bytes[at + 1] !== Char.F : first === Char.F ? bytes[at + 1] === Char.R : first === Char.L
  ) {
    if (matchesAt(IMPORT_START, raw, at)) result.lastImport = at;
  }
}

/** A string that never closes is taken to end with its line, or with the file if its quotes are tripled. */
function skipString(source: Source, open: number): number {
  const { bytes, latin1: raw } = source;
  const plainEnd = plainStringEnd(bytes, raw, open);
  const mayNest = !source.hasBrokenFields && hasFields(prefixBefore(bytes, open));
  const end = mayNest ? stringEnd(bytes, raw, open) : plainEnd;
  if (end !== UNTERMINATED) return end;
  if (mayNest) source.hasBrokenFields = true;
  if (plainEnd !== UNTERMINATED) return plainEnd;
  return quoteLength(bytes, open) === 3 ? bytes.length - 1 : endOfLine(bytes, open);
}

/** The start of the first line from `lineStart` on that is neither blank nor only a comment. */
function nextCodeLine(bytes: Uint8Array, lineStart: number): number {
  let start = lineStart;
  while (start < bytes.length) {
    const at = skipBlanks(bytes, start);
    if (bytes[at] !== Char.LineFeed && bytes[at] !== Char.Hash) break;
    start = endOfLine(bytes, at) + 1;
  }
  return start;
}

function skipBlanks(bytes: Uint8Array, from: number): number {
  let at = from;
  while (isBlank(bytes[at] as number)) at++;
  return at;
}

function indentOf(bytes: Uint8Array, lineStart: number, codeStart: number): number {
  let column = 0;
  for (let at = lineStart; at < codeStart; at++) {
    if (bytes[at] === Char.Space) column++;
    else column = bytes[at] === Char.Tab ? nextTabStop(column) : 0;
  }
  return column;
}

function matchesAt(stickyPattern: RegExp, text: string, at: number): boolean {
  stickyPattern.lastIndex = at;
  return stickyPattern.test(text);
}
