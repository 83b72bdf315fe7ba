/** Which modules and built-in classes have models. The tables are built on first use, since the models import each other. */
import type { Machine } from "../machine.js";
import { addSiteFolder } from "../start/site.js";
import type { ModuleValue } from "../values/module.js";
import { is, Native } from "../values/values.js";
import { ARGPARSE, ARGUMENT_PARSER } from "./argparse.js";
import { builtinsModel, builtinTypeModels } from "./builtins.js";
import { ABC, CONTEXTLIB, DATACLASSES, FUNCTOOLS, TYPING } from "./decorators.js";
import { DJANGO, DJANGO_MANAGEMENT } from "./django.js";
import { TEXT_FILE } from "./files.js";
import { IMPORTLIB, IMPORTLIB_UTIL } from "./importlib.js";
import { installedLibraryModels, smallStdlibModels } from "./libraries.js";
import { BOOTSTRAP, BOOTSTRAP_EXTERNAL, IMPORTLIB_MACHINERY, machineryTypeModels } from "./machinery.js";
import { IMPORTLIB_METADATA } from "./metadata.js";
import { entryFor, fieldOf, type ModuleModel, pathText, type TypeModel } from "./model.js";
import { OS_PATH, osModel } from "./os.js";
import { PKG_RESOURCES, PKGUTIL, RUNPY } from "./packages.js";
import { PATHLIB } from "./pathlib.js";
import { SYS } from "./sys.js";
import { UNITTEST_MAIN } from "./unittest.js";

let types: Readonly<Record<string, TypeModel>> | undefined;
let stdlib: Readonly<Record<string, ModuleModel>> | undefined;
let installed: Readonly<Record<string, ModuleModel>> | undefined;

export function typeModel(name: string): TypeModel | undefined {
  types ??= {
    ...builtinTypeModels(),
    ...machineryTypeModels(),
    TextIOWrapper: TEXT_FILE,
    ArgumentParser: ARGUMENT_PARSER,
  };
  return entryFor(types, name);
}

function stdlibModels(): Readonly<Record<string, ModuleModel>> {
  return {
    ...smallStdlibModels(),
    builtins: builtinsModel(),
    __builtin__: builtinsModel(),
    sys: SYS,
    "unittest.main": UNITTEST_MAIN,
    "importlib.metadata": IMPORTLIB_METADATA,
    argparse: ARGPARSE,
    os: osModel(),
    pathlib: PATHLIB,
    importlib: IMPORTLIB,
    "importlib.util": IMPORTLIB_UTIL,
    "importlib.machinery": IMPORTLIB_MACHINERY,
    _frozen_importlib: BOOTSTRAP,
    _frozen_importlib_external: BOOTSTRAP_EXTERNAL,
    pkgutil: PKGUTIL,
    runpy: RUNPY,
    site: { functions: { addsitedir: (m, [folder]) => addSiteFolder(m, pathText(folder)) } },
    functools: FUNCTOOLS,
    contextlib: CONTEXTLIB,
    typing: TYPING,
    abc: ABC,
    dataclasses: DATACLASSES,
  };
}

function modelOf(m: Machine, { name, owner }: ModuleValue): ModuleModel | undefined {
  if (owner !== "stdlib")
    return entryFor(
      (installed ??= {
        ...installedLibraryModels(),
        pkg_resources: PKG_RESOURCES,
        django: DJANGO,
        "django.core.management": DJANGO_MANAGEMENT,
      }),
      name,
    );
  if (name === (m.paths.sep === "/" ? "posixpath" : "ntpath")) return OS_PATH;
  return entryFor((stdlib ??= stdlibModels()), name);
}

/** Puts our models in the place of those of the module's functions that it has in this version. */
export function applyModels(m: Machine, module: ModuleValue): void {
  const { functions = {}, setUp } = modelOf(m, module) ?? {};
  for (const name in functions) {
    const [model, existing] = [functions[name], fieldOf(module, name)];
    if (model === undefined || (existing === undefined && module.kind !== "assumed")) continue;
    // Other modules may hold the function already.
    if (is(existing, "function") || is(existing, "class")) existing.model = model;
    else module.namespace.entries.set(name, new Native(name, model));
  }
  setUp?.(m, module);
}
