/** Changes several files at once: all of them, or none. */
import { accessSync, constants, copyFileSync, linkSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import paths, { type PlatformPath } from "node:path";
import { writeAtomically } from "./atomic-write.js";
import { attempt, messageOf } from "./attempt.js";
import { realPathOnDisk } from "./disk-files.js";
import { isWithin } from "./paths.js";
import { UserError } from "./user-error.js";

export interface Rename {
  readonly from: string;
  readonly to: string;
}

export interface FileWrite {
  /** Where the file is before any rename. */
  readonly path: string;
  /** What it held when it was read; null for a new file. */
  readonly before: Buffer | null;
  readonly after: Buffer;
}

export interface TreeChange {
  readonly writes: readonly FileWrite[];
  /** Of files or folders, in order. */
  readonly renames: readonly Rename[];
}

const INTERRUPTIONS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Where a path ends up. */
export function afterRenames({ sep }: PlatformPath, renames: readonly Rename[], path: string): string {
  return renames.reduce(
    (at, { from, to }) => (`${at}${sep}`.startsWith(from + sep) ? to + at.slice(from.length) : at),
    path,
  );
}

/** Touches nothing outside `root`. Where it throws a UserError, the tree is as it was. */
export function writeTree(root: string, { writes, renames }: TreeChange): void {
  const transaction = new Transaction(realPathOnDisk(root));
  // With a listener, a signal waits for the event loop, and so for the last step.
  const holdOff = (): void => undefined;
  for (const signal of INTERRUPTIONS) process.on(signal, holdOff);
  try {
    for (const write of writes) transaction.vet(write);
    for (const rename of renames) transaction.rename(rename);
    for (const write of writes) transaction.write({ ...write, path: afterRenames(paths, renames, write.path) });
    transaction.finish();
  } catch (error) {
    const stuck = transaction.rollBack();
    throw new UserError(messageOf(error), stuck.length > 0 ? stuck : ["nothing was changed"]);
  } finally {
    for (const signal of INTERRUPTIONS) process.off(signal, holdOff);
  }
}

class Transaction {
  private readonly undoSteps: { readonly byHand: string; readonly run: () => void }[] = [];
  private readonly backups: string[] = [];

  constructor(private readonly root: string) {}

  vet({ path, before }: FileWrite): void {
    this.requireInside(realPathOnDisk(path), path);
    if (before === null) return requireFree(path);
    const current = attempt(() => (statSync(path).isFile() ? readFileSync(path) : undefined));
    if (!current?.equals(before)) throw new Error(`${path} has changed since pyimport read it; run the command again`);
    // Replacing a file needs no right to write to it, so ask.
    if (attempt(() => accessSync(path, constants.W_OK) ?? true) === undefined) throw new Error(`${path} is read-only`);
  }

  rename({ from, to }: Rename): void {
    for (const path of [from, to]) this.requireInside(realPathOnDisk(paths.dirname(path)), path);
    // Where letter case is ignored, the file itself answers to its new name.
    const isRespelling = from.toLowerCase() === to.toLowerCase();
    if (!isRespelling || readdirSync(paths.dirname(to)).includes(paths.basename(to))) requireFree(to);
    explaining(`cannot rename ${from} to ${to}`, () => renameSync(from, to));
    this.undoSteps.push({ byHand: `rename ${to} to ${from}`, run: () => renameSync(to, from) });
  }

  write(write: FileWrite): void {
    this.vet(write);
    const path = realPathOnDisk(write.path);
    if (write.before !== null) return this.replace(path, write.after);
    explaining(`cannot create ${path}`, () => writeFileSync(path, write.after, { flag: "wx" }));
    this.undoSteps.push({ byHand: `delete ${path}`, run: () => rmSync(path) });
  }

  finish(): void {
    for (const backup of this.backups) attempt(() => rmSync(backup));
  }

  /** Returns what could not be undone. */
  rollBack(): string[] {
    return this.undoSteps.toReversed().flatMap(({ byHand, run }) => {
      return attempt(() => run() ?? true) ? [] : [`a step could not be undone: ${byHand}`];
    });
  }

  /** The old file stays under a second name, so that putting it back needs no room on the disk. */
  private replace(path: string, bytes: Buffer): void {
    const old = statSync(path);
    const backup = paths.join(paths.dirname(path), `.pyimport-${process.pid}-${this.backups.length}.old`);
    if (attempt(() => linkSync(path, backup) ?? true) === undefined) {
      explaining(`cannot write ${path}`, () => copyFileSync(path, backup, constants.COPYFILE_EXCL));
    }
    this.backups.push(backup);
    const restore = (): void => {
      renameSync(backup, path);
      // Renaming does nothing while both names are links to one file.
      rmSync(backup, { force: true });
    };
    this.undoSteps.push({ byHand: `rename ${backup} to ${path}`, run: restore });
    writeAtomically(path, bytes);
    // Python trusts a .pyc whose source has the same size and the same time, in whole seconds.
    const second = Math.floor(old.mtimeMs / 1000);
    const fresh = statSync(path);
    if (fresh.size === old.size && Math.floor(fresh.mtimeMs / 1000) === second)
      utimesSync(path, fresh.atime, second + 1);
  }

  private requireInside(real: string, path: string): void {
    if (!isWithin(paths, this.root, real)) throw new Error(`${path} lies outside the project, ${this.root}`);
  }
}

function requireFree(path: string): void {
  if (attempt(() => lstatSync(path))) throw new Error(`${path} exists already, and would be overwritten`);
}

function explaining(what: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw new Error(`${what}: ${messageOf(error).replace(/^E[A-Z]+: ([^,]+),.*/s, "$1")}`, { cause: error });
  }
}
