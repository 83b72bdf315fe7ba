/** Which modules pytest imports as plug-ins. */
import { literalVariables, type Variables } from "../literals.js";
import { stringsOf } from "../manifest/data.js";
import type { Collector } from "./collect.js";
import type { Installation } from "./installation.js";

/** These names stand for modules of `_pytest`. */
const BUILT_IN = new Set(
  `assertion cacheprovider capture debugging doctest faulthandler fixtures freeze_support helpconfig junitxml legacypath
   logging main mark monkeypatch pastebin pytester pytester_assertions python python_path recwarn reports runner
   setuponly setupplan skipping stepwise subtests terminal terminalprogress threadexception tmpdir unittest
   unraisableexception warnings`.split(/\s+/),
);

export class Plugins {
  private readonly registered = new Set<string>();

  /** `fileOf` finds a module in the project. Without an `installation`, installed plug-ins are left out. */
  constructor(
    private readonly collector: Collector,
    private readonly fileOf: (name: string) => string | undefined,
    private readonly installation: Installation | undefined,
  ) {}

  /** What pytest loads before any conftest.py, in its order. */
  atStart(): string[] {
    const { optionPlugins, autoloadsPlugins, environmentPlugins } = this.collector.settings;
    const installed = autoloadsPlugins ? (this.installation?.plugins.keys() ?? []) : [];
    return [...optionPlugins, ...installed, ...environmentPlugins].flatMap((name) => this.register(name));
  }

  /** What a file asks for in `pytest_plugins`. A name that only some branch adds counts if the project has it. */
  wantedBy(file: string): string[] {
    const parsed = this.collector.world.sources.parse(file);
    if (!parsed?.source.raw.includes("pytest_plugins")) return [];
    const { body } = parsed;
    const names = pluginsIn(this.collector.variablesOf(file));
    const certain = pluginsIn(literalVariables(body.filter(({ kind }) => kind !== "If" && kind !== "Try")));
    return names.filter((name) => certain.includes(name) || this.fileOf(name)).flatMap((name) => this.register(name));
  }

  has(name: string): boolean {
    return this.registered.has(name);
  }

  /** The plug-in's module, then those that it asks for in turn. */
  private register(name: string): string[] {
    const { blockedPlugins } = this.collector.settings;
    const isBlocked = blockedPlugins.some((blocked) => name === blocked || name === `pytest_${blocked}`);
    if (isBlocked || BUILT_IN.has(name) || this.has(name)) return [];
    this.registered.add(name);
    const module = this.installation?.plugins.get(name) ?? name;
    const file = this.fileOf(module);
    const mayBeEntryPoint = this.installation === undefined && file === undefined && !name.includes(".");
    return mayBeEntryPoint ? [] : [module, ...(file === undefined ? [] : this.wantedBy(file))];
  }
}

function pluginsIn(variables: Variables): string[] {
  const value = variables.get("pytest_plugins");
  return (typeof value === "string" ? value.split(",") : stringsOf(value)).filter(Boolean);
}
