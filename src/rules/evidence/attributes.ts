/** Dotted names such as `module.name`, read from the text around a site. */
import { parentName, topName } from "../../finders/dotted-names.js";
import type { Site } from "../../simulator/run.js";
import type { SourceText, Span } from "../../syntax/ast.js";
import { toRaw } from "../../syntax/index.js";

/** The raw text has one character a byte, so every byte beyond ASCII counts as a letter. */
const LETTER = String.raw`\w\x80-\xff`;
/** A dotted name that is no part of an import, a string or a path. */
const DOTTED_USE = new RegExp(`(?<![${LETTER}.\`'"/]|from |import )[${LETTER}]+(?:\\.[${LETTER}]+)+`, "g");
const OWNER_AT_END = new RegExp(`(?<![${LETTER}.])(?:[${LETTER}]+\\.)+$`);
const DOTTED_AT_START = new RegExp(`^[${LETTER}.]*`);
/** No dotted name is longer, in bytes. */
const REACH = 200;

/** The attributes of `owner`, a dotted name, that the site's file mentions. */
export function attributesUsed({ source }: Site, owner: string): string[] {
  const prefix = toRaw(`${owner}.`);
  const names = [...source.raw.matchAll(DOTTED_USE)]
    .filter(([use]) => use.startsWith(prefix))
    .map(({ 0: use, index }) => topName(source.slice({ start: index + prefix.length, end: index + use.length })));
  return [...new Set(names)].filter((name) => !name.startsWith("__"));
}

/** The dotted name that starts at an offset. Empty where something else does. */
export function dottedNameFrom(source: SourceText, start: number): string {
  const [raw = ""] = DOTTED_AT_START.exec(source.raw.slice(start, start + REACH)) ?? [];
  return source.slice({ start, end: start + raw.length });
}

/** The attributes that follow a span: for the `a` of `a.b.c`, `b` and `c`. */
export function attributesAfter({ source, end }: Pick<Site, "source" | "end">): string[] {
  return source.raw[end] === "."
    ? dottedNameFrom(source, end + 1)
        .split(".")
        .filter(Boolean)
    : [];
}

/** The variable that a dotted name starts with, given any of its parts: for the `c` of `a.b.c`, `a`. */
export function variableAt({ source, start }: Pick<Site, "source" | "start">): string {
  return topName(dottedNameFrom(source, ownerStart(source, start) ?? start));
}

/** What the code calls the owner of the attribute `name` at `site`, such as `np`. */
export function writtenOwner(site: Site, name: string): string | undefined {
  const span = dottedSpan(site, name);
  return span && parentName(site.source.slice(span));
}

/** The last `name` in a site's text: the attribute of `module.name`. */
export function nameSpan(site: Site, name: string): Span | undefined {
  const word = toRaw(name);
  const at = site.source.raw.slice(site.start, site.end).lastIndexOf(word);
  return at < 0 ? undefined : { start: site.start + at, end: site.start + at + word.length };
}

/** The whole `module.name` around the attribute at `site`. */
export function dottedSpan(site: Site, name: string): Span | undefined {
  const span = nameSpan(site, name);
  const start = span && ownerStart(site.source, span.start);
  return span && start !== undefined ? { start, end: span.end } : undefined;
}

function ownerStart(source: SourceText, attribute: number): number | undefined {
  const [owner] = OWNER_AT_END.exec(source.raw.slice(Math.max(0, attribute - REACH), attribute)) ?? [];
  return owner === undefined ? undefined : attribute - owner.length;
}
