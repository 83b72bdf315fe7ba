import fc from "fast-check";

export const FUZZ_SEED = Number(process.env.PYIMPORT_FUZZ_SEED ?? 1);
export const FUZZ_RUNS = Number(process.env.PYIMPORT_FUZZ_RUNS ?? 4000);

const FRAGMENTS = [
  ..."()[]{}:;,.=*@!#'\"\\_1a-|/",
  ..."** := -> == ... ''' f' b' 0 1.5 None True".split(" "),
  ..."if else for in as not is lambda yield await async def class import from del return global pass with or"
    .split(" ")
    .map((word) => ` ${word} `),
  ...["\n", "\n ", " ", "\t", "\r\n", "\\\n", "é"],
];

function tokensOf(source: string): string[] {
  return source.match(/\w+|[^]/gu) ?? [];
}

/** Sources with one or two tokens dropped, added, replaced, or borrowed from another source. */
export function mutationsOf(sources: readonly string[], count: number, seed: number): string[] {
  const pick = fc.noBias(fc.nat());
  const edit = fc.record({ place: pick, removed: pick, fragment: pick, donor: pick });
  const mutation = fc.tuple(pick, fc.array(edit, { minLength: 1, maxLength: 2 })).map(([which, edits]) => {
    const tokens = tokensOf(sources[which % sources.length]!);
    for (const { place, removed, fragment, donor } of edits) {
      const borrowed = tokensOf(sources[donor % sources.length]!).slice(fragment % 8, (fragment % 8) + (place % 7));
      const added = [[], [FRAGMENTS[fragment % FRAGMENTS.length]!], borrowed][donor % 3]!;
      tokens.splice(place % (tokens.length || 1), removed % 3, ...added);
    }
    return tokens.join("");
  });
  return fc.sample(mutation, { numRuns: count, seed });
}
