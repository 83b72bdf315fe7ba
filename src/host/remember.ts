/** The map's value for a key, computed on first use. An undefined value is remembered too. */
export function remember<K, V>(known: Map<K, V>, key: K, compute: (key: K) => V): V {
  const found = known.get(key);
  if (found !== undefined || known.has(key)) return found as V;
  const value = compute(key);
  known.set(key, value);
  return value;
}

/** Computes the answer for each key once. */
export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => remember(known, key, compute);
}

/** Computes the answer when it is first asked for. */
export function once<Value>(compute: () => Value): () => Value {
  let known: { readonly value: Value } | undefined;
  return () => (known ??= { value: compute() }).value;
}
