import { distance } from "fastest-levenshtein";
import { lastName } from "../finders/dotted-names.js";

/** The candidate that `word` is most likely a slip of the finger for. Ties go to the earlier candidate. */
export function closestSpelling(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestCost = allowedSlips(word) + 0.5;
  for (const candidate of candidates) {
    // Nobody reaches for a private name by accident.
    if (candidate.startsWith("_") && !word.startsWith("_")) continue;
    if (candidate === word || Math.abs(candidate.length - word.length) >= bestCost) continue;
    const cost = slips(word.toLowerCase(), candidate.toLowerCase());
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
  }
  return best;
}

/** Short words are all close to each other, so they get no leeway beyond letter case and swapped letters. */
function allowedSlips(word: string): number {
  return word.length < 4 ? 0.5 : word.length < 8 ? 1 : 2;
}

function slips(word: string, candidate: string): number {
  return isTransposition(word, candidate) ? 0.5 : distance(word, candidate);
}

function isTransposition(word: string, candidate: string): boolean {
  if (word.length !== candidate.length || word === candidate) return false;
  let at = 0;
  while (word[at] === candidate[at]) at++;
  return (
    word[at] === candidate[at + 1] && word[at + 1] === candidate[at] && word.slice(at + 2) === candidate.slice(at + 2)
  );
}

/** `OrderBook` in order_book.py. */
export function isNamedAfter(member: string, moduleName: string): boolean {
  return member.toLowerCase() === lastName(moduleName).replaceAll("_", "").toLowerCase();
}
