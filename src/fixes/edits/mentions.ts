/** Text that may name a module, and that no tool can rewrite with confidence. */
import { readText } from "../../host/text.js";
import type { Inquiry } from "../../rules/inquiry.js";
import { shortened } from "../../rules/wording.js";
import { ownExpressions, walkExpression, walkStatements } from "../../syntax/walk.js";
import { type Editor, isDocstring } from "./editor.js";
import { projectFiles } from "./project-files.js";

const CONFIGURATION =
  /\.(toml|cfg|ini|conf|ya?ml|json|in|pth|spec|service|sh|bat|ps1|ipynb|pyi|pyx|mk)$|^(Dockerfile|Containerfile|Makefile|Procfile|[Jj]ustfile|Jenkinsfile|\.\w+rc$|\.flake8$|\.(flask)?env)/;
const LARGEST_CONFIGURATION = 1 << 20;

export interface Mention {
  readonly file: string;
  readonly line: number;
  /** Absent for a file that may hold secrets. */
  readonly text?: string;
}

/** `editors` hold the Python files to search, with the changes that are made to them anyway. */
export function findMentions(inquiry: Inquiry, module: string, editors: readonly Editor[]): Mention[] {
  const [name, parent] = module
    .split(".")
    .reverse()
    .map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  // A submodule is named through its package, or with a leading dot.
  const written = parent === undefined ? name : `(?:${parent}[./\\\\]|\\.)${name}`;
  const word = new RegExp(`(?<![\\p{ID_Continue}-])${written}(?![\\p{ID_Continue}-])`, "u");
  // In a sentence, the word counts only where it is written as a module or a path.
  const inProse = new RegExp(`(?:import |from |-m |\\w[./])${word.source}|${word.source}[.:/]\\w`, "u");
  const isMention = (text: string): boolean => (/\s/.test(text) ? inProse : word).test(text);
  return [...editors.flatMap((editor) => inStrings(editor, isMention)), ...inConfiguration(inquiry, word)];
}

function inStrings({ file, parsed, replacements }: Editor, isMention: (text: string) => boolean): Mention[] {
  const lines = new Set<number>();
  walkStatements(parsed.body, (statement) => {
    if (isDocstring(statement)) return;
    for (const root of ownExpressions(statement)) {
      walkExpression(root, (node) => {
        const isRewritten = replacements.some(({ start }) => node.start <= start && start < node.end);
        const parts = node.kind === "FString" ? node.parts : node.kind === "Str" && !isRewritten ? [node.value] : [];
        if (parts.some((part) => typeof part === "string" && isMention(part)))
          lines.add(parsed.source.position(node.start).line);
      });
    }
  });
  return [...lines].map((line) => ({ file, line, text: shortened(parsed.source.lineText(line)) }));
}

function inConfiguration(inquiry: Inquiry, word: RegExp): Mention[] {
  const { fs } = inquiry.world;
  const files = projectFiles(inquiry).folders.flatMap((folder) => {
    const names = [...(fs.list(folder)?.keys() ?? [])].filter(
      (name) => CONFIGURATION.test(name) && !/[.-]lock\b/.test(name),
    );
    return names.map((name) => fs.paths.join(folder, name));
  });
  return files.sort().flatMap((file) => {
    const lines = (fs.size(file) ?? Infinity) <= LARGEST_CONFIGURATION ? readText(fs, file)?.split("\n") : undefined;
    const isPrivate = /^\.(\w*env|\w+rc$)/.test(fs.paths.basename(file)) || fs.realPath(file) !== file;
    return (lines ?? []).flatMap((text, index) => {
      return word.test(text) ? [{ file, line: index + 1, ...(!isPrivate && { text: shortened(text) }) }] : [];
    });
  });
}
