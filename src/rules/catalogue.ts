/** Every rule with its one-line summary. The names are public: configuration, baselines and comments hold them. */
export const RULE_SUMMARIES = {
  "shadowed-by-stdlib": "The standard library wins over the project's file of the same name",
  "shadows-stdlib": "A file hides a module of the standard library",
  "shadows-package": "A file hides an installed package",
  "shadowed-by-package": "An installed package wins over the project's file of the same name",
  "module-clash": "Two of the project's files compete for one name",
  "not-a-package": "A dotted import goes through a plain module",
  "not-on-path": "The module is in the project, but under no sys.path entry of this launch",
  "module-not-found": "The module is nowhere to be found",
  "wrong-case": "The import differs from the file's name only in letter case",
  "misnamed-init": "A package's __init__.py is misspelt",
  "name-not-found": "The module has no such name",
  "bad-all": "__all__ lists a name that does not exist",
  "circular-import": "A cycle of imports needs a name before it is bound",
  "submodule-not-imported": "A submodule is used, but only its package was imported",
  "submodule-loaded-elsewhere": "A submodule is there only because an unrelated module imported it",
  "submodule-rebinds-name": "Loading a submodule overwrites a name in its package",
  "unbound-import-name": "The code uses a name that no import has bound",
  "implicit-relative-import": "A sibling is imported by its bare name, as in Python 2",
  "relative-import-no-parent": "A relative import runs in a file that was not loaded as part of a package",
  "relative-import-beyond-top": "A relative import climbs out of its top-level package",
  "duplicate-module": "One file is loaded twice, under two names",
  "syntax-error": "The file cannot be decoded or compiled",
  "unloadable-file": "The module's file is found, but cannot be read or loaded",
  "module-called": "A module is called as if it were a function or a class",
  "import-raises": "The code raises an exception of its own on the way",
  "nothing-to-run": "The launch names no file or module that Python can run",
  "test-name-clash": "pytest gives two files one module name",
  "import-unknown": "Only running the code could tell whether an import works",
  "dependency-not-installed": "A declared dependency is not installed in this environment",
  "unused-ignore": "An ignore comment silences nothing",
} as const;

export type RuleName = keyof typeof RULE_SUMMARIES;

export const RULE_NAMES = Object.keys(RULE_SUMMARIES) as readonly RuleName[];

export function isRuleName(name: string): name is RuleName {
  return Object.hasOwn(RULE_SUMMARIES, name);
}
