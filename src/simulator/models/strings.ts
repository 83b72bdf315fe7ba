import { raiseIfCaught } from "../evaluate/handlers.js";
import { membersOf } from "../evaluate/items.js";
import { LIMITS } from "../limits.js";
import { exactStrings, listOf, type Model, SOMETHING, tupleOf, type Value } from "../values/values.js";
import { formatWithBraces, joinBounded } from "./formatting.js";
import { argument, type Models } from "./model.js";

/** A method that takes up to `most` strings, and changes nothing. */
function textual(most: number, compute: (self: string, ...args: string[]) => Value): Model {
  return (_, args, keywords) => {
    const isKnown = keywords.size === 0 && args.length <= most + 1 && args.every((value) => typeof value === "string");
    return isKnown ? compute(...(args as [string, ...string[]])) : SOMETHING;
  };
}

function affixTest(test: (self: string, affix: string) => boolean): Model {
  return (_, [self, affix, ...range]) => {
    const affixes = typeof affix === "string" ? [affix] : exactStrings(affix);
    if (typeof self !== "string" || affixes === undefined || range.length > 0) return SOMETHING;
    return affixes.some((one) => test(self, one));
  };
}

function splitter(from: "left" | "right"): Model {
  return (_, args, keywords) => {
    const [self] = args;
    const separator = argument(args, keywords, 1, "sep") ?? null;
    const most = argument(args, keywords, 2, "maxsplit") ?? -1;
    if (typeof self !== "string" || typeof most !== "number") return SOMETHING;
    if (separator === null) return most < 0 ? listOf(self.split(/\s+/).filter(Boolean)) : SOMETHING;
    if (typeof separator !== "string" || separator === "") return SOMETHING;
    const parts = self.split(separator);
    if (most < 0 || most >= parts.length - 1) return listOf(parts);
    if (from === "left") return listOf([...parts.slice(0, most), parts.slice(most).join(separator)]);
    const cut = parts.length - most;
    return listOf([parts.slice(0, cut).join(separator), ...parts.slice(cut)]);
  };
}

function partition(self: string, separator: string, at: number, whenAbsent: string[]): Value {
  return tupleOf(at < 0 ? whenAbsent : [self.slice(0, at), separator, self.slice(at + separator.length)]);
}

function stripper(sides: "left" | "right" | "both"): Model {
  return textual(1, (self, characters = " \t\n\r\f\v") => {
    let [start, end] = [0, self.length];
    while (sides !== "right" && start < end && characters.includes(self.charAt(start))) start++;
    while (sides !== "left" && end > start && characters.includes(self.charAt(end - 1))) end--;
    return self.slice(start, end);
  });
}

function indexer(find: Model): Model {
  return (m, args, keywords) => {
    const index = find(m, args, keywords);
    return index === -1 ? raiseIfCaught(m, "ValueError") : index;
  };
}

const find = textual(1, (self, part = "") => self.indexOf(part));
const rfind = textual(1, (self, part = "") => self.lastIndexOf(part));
const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1).toLowerCase();

export const STRING_METHODS: Models = {
  startswith: affixTest((self, affix) => self.startsWith(affix)),
  endswith: affixTest((self, affix) => self.endsWith(affix)),
  split: splitter("left"),
  rsplit: splitter("right"),
  splitlines: textual(0, (self) => listOf(self === "" ? [] : self.replace(/\r?\n$/, "").split(/\r\n|[\r\n]/))),
  partition: textual(1, (self, part = "") => partition(self, part, self.indexOf(part), [self, "", ""])),
  rpartition: textual(1, (self, part = "") => partition(self, part, self.lastIndexOf(part), ["", "", self])),
  strip: stripper("both"),
  lstrip: stripper("left"),
  rstrip: stripper("right"),
  removeprefix: textual(1, (self, part = "") => (self.startsWith(part) ? self.slice(part.length) : self)),
  removesuffix: textual(1, (self, part = "") =>
    self.endsWith(part) ? self.slice(0, self.length - part.length) : self,
  ),
  replace: textual(2, (self, old = "", added = "") =>
    old === "" ? SOMETHING : (joinBounded(self.split(old), added) ?? SOMETHING),
  ),
  lower: textual(0, (self) => self.toLowerCase()),
  upper: textual(0, (self) => self.toUpperCase()),
  capitalize: textual(0, capitalize),
  title: textual(0, (self) => self.replace(/\p{L}+/gu, capitalize)),
  isupper: textual(0, (self) => self === self.toUpperCase() && self !== self.toLowerCase()),
  islower: textual(0, (self) => self === self.toLowerCase() && self !== self.toUpperCase()),
  isdigit: textual(0, (self) => /^\p{Nd}+$/u.test(self)),
  isalpha: textual(0, (self) => /^\p{L}+$/u.test(self)),
  isidentifier: textual(0, (self) => /^[_\p{XID_Start}]\p{XID_Continue}*$/u.test(self)),
  count: textual(1, (self, part = "") => (part === "" ? SOMETHING : self.split(part).length - 1)),
  find,
  rfind,
  index: indexer(find),
  rindex: indexer(rfind),
  format: (m, [self, ...args], keywords) =>
    typeof self === "string" ? formatWithBraces(m, self, args, keywords) : SOMETHING,
  join: (m, [self, parts]) => {
    if (typeof self !== "string" || parts === undefined) return SOMETHING;
    const { items, isExact } = membersOf(m, parts);
    if (!isExact || items.length > LIMITS.valueSize) return SOMETHING;
    return (
      joinBounded(
        items.map((item) => (typeof item === "string" ? item : undefined)),
        self,
      ) ?? SOMETHING
    );
  },
};
