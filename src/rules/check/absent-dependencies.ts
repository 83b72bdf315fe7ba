/** The one note on all that the project declares and this environment lacks. */
import type { Diagnostic } from "../diagnostic.js";
import { causeKey } from "../finding.js";
import { listed } from "../wording.js";
import type { Examination } from "./examination.js";
import { findInFile } from "./placement.js";

export function absentDependencies(examination: Examination): Diagnostic[] {
  const { world, dependencies } = examination;
  const absent = [...dependencies.missed].sort(([a], [b]) => (a < b ? -1 : 1));
  const depth = (path: string): number => path.split(world.fs.paths.sep).length + Number(/\.lock$/.test(path));
  const [shown] = absent.toSorted(([, a], [, b]) => depth(a) - depth(b));
  if (!shown) return [];
  const [first, file] = shown;
  const names = absent.map(([name]) => name);
  const files = [...new Set(absent.map(([, declaredIn]) => examination.show(declaredIn)))].sort();
  const written = new RegExp(`(?<=^[\\s-]*|["'])${first.replaceAll("-", "[-_.]+")}(?![\\w.-])`, "i");
  const [subject, them] =
    names.length === 1 ? ["a declared dependency is", "it"] : [`${names.length} declared dependencies are`, "them"];
  return [
    {
      rule: "dependency-not-installed",
      severity: "info",
      message: `${subject} not installed for this interpreter: ${listed(names, 12)}`,
      ...findInFile(world, file, written, "not installed"),
      notes: [
        `the check went on past each import of ${them}, and cannot tell whether the names taken from ${them} exist`,
      ],
      help: `for a full check, install what ${listed(files, 3)} ${files.length === 1 ? "lists" : "list"}, or name the project's environment with --python`,
      fixes: [],
      causeKey: causeKey("dependency-not-installed", ""),
    },
  ];
}
