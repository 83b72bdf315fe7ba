/** A .pth file should have put the module within reach, and did not. */
import { topName } from "../../finders/dotted-names.js";
import { pipCommand } from "../evidence/installing.js";
import type { Hint } from "../finding.js";
import type { Inquiry } from "../inquiry.js";
import type { Miss } from "./module-not-found.js";

export function deadPthEntry(inquiry: Inquiry, { name, parent }: Miss): Hint | undefined {
  const [entry] = parent ? [] : deadEntriesFor(inquiry, name);
  if (!entry) return undefined;
  return {
    message: `\`${name}\` was installed from a folder that has since been moved or deleted`,
    notes: [describeDeadEntry(inquiry, entry)],
    help: `install it again from where it is now: ${pipCommand(inquiry, ["install", "-e", "NEW_FOLDER"])}`,
  };
}

/** Every dead entry, the likely ones first: a distribution's name need not be its module's. */
export function deadPthNotes(inquiry: Inquiry, name: string): string[] {
  const entries = new Set([...deadEntriesFor(inquiry, name), ...inquiry.events("dead-pth-entry")]);
  const broken = inquiry.events("startup-complaint").filter(({ file }) => file.endsWith(".pth"));
  return [
    ...[...entries].slice(0, 2).map((entry) => describeDeadEntry(inquiry, entry)),
    ...broken
      .slice(0, 2)
      .map(({ file }) => `a line of ${inquiry.show(file)} fails, and Python skips the rest of that file`),
  ];
}

function deadEntriesFor(inquiry: Inquiry, name: string): { file: string; path: string }[] {
  const squash = (text: string): string => text.toLowerCase().replace(/[-_.]/g, "");
  const { paths } = inquiry;
  const mentions = (text: string): boolean => squash(text).includes(squash(topName(name)));
  return inquiry
    .events("dead-pth-entry")
    .filter(
      ({ file, path }) => mentions(paths.basename(file, ".pth")) || path.split(paths.sep).slice(-2).some(mentions),
    );
}

function describeDeadEntry(inquiry: Inquiry, { file, path }: { file: string; path: string }): string {
  return `${inquiry.show(file)} points to ${inquiry.show(path)}, which does not exist`;
}
