import { discover } from "../../project/discovery.js";
import { type Inquiry, perWorld } from "../../rules/inquiry.js";
import { Refusal } from "../edit.js";
import { Editor } from "./editor.js";

/** Keeps a fix quick where the "project" turns out to be a home folder. */
const MAX_FOLDERS = 20_000;

export interface ProjectFiles {
  readonly sources: readonly string[];
  readonly folders: readonly string[];
}

/** Those that git ignores too: a local settings file imports like any other. */
export const projectFiles = perWorld(({ world }): ProjectFiles => {
  const folders = [world.projectRoot];
  const { sources } = discover(
    world.fs,
    world.projectRoot,
    (path, kind) => kind === "folder" && folders.push(path) > MAX_FOLDERS,
  );
  if (folders.length > MAX_FOLDERS)
    throw new Refusal(`the project has over ${MAX_FOLDERS} folders to search for importers`);
  return { sources, folders };
});

/** The project's Python files whose text holds every one of `words`, each once, whichever links lead to it. */
export function sourcesMentioning(inquiry: Inquiry, ...words: string[]): Editor[] {
  const { fs, sources } = inquiry.world;
  // Only ASCII reads the same in every encoding that a source may have.
  const plain = words.filter((word) => /^\w+$/.test(word));
  const mentioning = projectFiles(inquiry).sources.filter((file) =>
    plain.every((word) => sources.mentions(file, word)),
  );
  return [...new Set(mentioning.map((file) => fs.realPath(file)))].flatMap((file) => {
    const parsed = sources.parse(file);
    return parsed ? [new Editor(file, parsed)] : [];
  });
}
