import { tick } from "./clock.js";
import type { List, Slot, Table, Value } from "./values.js";

export interface ListState {
  readonly items: Value[];
  readonly isExact: boolean;
}

/** What a write replaced. */
export type Change =
  | { readonly table: Table; readonly key: string; readonly before: Slot | undefined }
  | { readonly table: null; readonly list: List; readonly before: ListState };

export interface Recording {
  readonly start: number;
  readonly outerSince: number;
}

/**
 * Every write that Python code makes goes through here, so that one arm of a branch can be undone before the next
 * runs. Objects made inside a recording need no undoing and are not logged.
 */
export class Heap {
  readonly log: Change[] = [];
  /** Objects born before this moment are logged; 0 when nothing is recording. */
  private since = 0;

  set(table: Table, key: string, slot: Slot | undefined): void {
    if (table.born < this.since) this.log.push({ table, key, before: table.entries.get(key) });
    if (slot === undefined) table.entries.delete(key);
    else table.entries.set(key, slot);
  }

  /** The list's items, for the caller to edit. */
  edit(list: List): Value[] {
    if (list.born < this.since) {
      this.log.push({ table: null, list, before: { items: list.items, isExact: list.isExact } });
      list.items = list.items.slice();
    }
    return list.items;
  }

  replace(list: List, { items, isExact }: ListState): void {
    if (list.born < this.since) {
      this.log.push({ table: null, list, before: { items: list.items, isExact: list.isExact } });
    }
    list.items = items;
    list.isExact = isExact;
  }

  record(): Recording {
    const recording = { start: this.log.length, outerSince: this.since };
    this.since = tick();
    return recording;
  }

  /** Ends a recording and lets its writes stand. */
  keep({ start, outerSince }: Recording): void {
    this.since = outerSince;
    let kept = start;
    for (let index = start; index < this.log.length; index++) {
      const change = this.log[index] as Change;
      if ((change.table ?? change.list).born < outerSince) this.log[kept++] = change;
    }
    this.log.length = kept;
  }

  /** Ends a recording and takes its writes back. */
  undo({ start, outerSince }: Recording): void {
    this.since = outerSince;
    while (this.log.length > start) {
      const change = this.log.pop() as Change;
      if (change.table === null) {
        change.list.items = change.before.items;
        change.list.isExact = change.before.isExact && !change.list.hasEscaped;
      } else if (change.before === undefined) change.table.entries.delete(change.key);
      else change.table.entries.set(change.key, change.before);
    }
  }

  /** A module is loaded once, whichever arm asks first, so what its body does is never undone. */
  unrecorded<Result>(action: () => Result): Result {
    const since = this.since;
    this.since = 0;
    try {
      return action();
    } finally {
      this.since = since;
    }
  }
}
