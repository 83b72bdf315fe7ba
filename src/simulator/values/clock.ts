let time = 1;

/** Orders events in the heap: whether an object is older than a branch, or a name older than a call that was skipped. */
export function now(): number {
  return time;
}

export function tick(): number {
  return ++time;
}
