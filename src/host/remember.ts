/** The map's value for a key, computed on first use. An undefined value is remembered too. */
export function remember<K, V>(known: Map<K, V>, key: K, compute: (key: K) => V): V {
  const found = known.get(key);
  if (found !== undefined || known.has(key)) return found as V;
  const value = compute(key);
  known.set(key, value);
  return value;
}
