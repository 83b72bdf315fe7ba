"""Answers one question about the interpreter that runs it, on 2.7 and 3.8 or later.

It is piped to `python -I -S -`, followed by a call to one of the `answer_` functions.
Nothing but `sys` is imported at the top, because what is loaded at start-up is part of the answer.
"""

import sys

CORE_MODULES = list(sys.modules)
# Without -I, the working folder comes first.
sys.path[:] = [entry for entry in sys.path if entry]

MYPY = False
if MYPY:
    from typing import Any  # noqa: F401

MARKER = "@pyimport "
IS_PYTHON_2 = sys.version_info < (3,)
BUILTINS = sys.modules["__builtin__" if IS_PYTHON_2 else "builtins"]  # type: Any
MODULE_TYPE = type(sys)
MAX_TEXT, MAX_ITEMS, MAX_INTEGER = 300, 64, 2**53 - 1
# These tell how the probe was started, and nothing about the user's launch.
LAUNCH_CONSTANTS = {
    "sys": ("argv", "orig_argv", "path", "warnoptions", "dont_write_bytecode", "pycache_prefix"),
    "site": ("ENABLE_USER_SITE",),
}
# Before 3.11 the frozen modules cannot be listed.
EARLY_FROZEN_SOURCES = {
    "_frozen_importlib": "importlib/_bootstrap.py",
    "_frozen_importlib_external": "importlib/_bootstrap_external.py",
    "zipimport": "zipimport.py",
    "__hello__": None,
    "__phello__": None,
    "__phello__.spam": None,
}


def emit(key, value):
    # type: (str, object) -> None
    """Write one marked line, so that it can be told from noise and survives a later crash."""
    import json

    sys.stdout.write("\n" + MARKER + key + " " + json.dumps(value, separators=(",", ":")) + "\n")
    sys.stdout.flush()


def decode_argument(digits):
    # type: (str) -> Any
    data = bytes(bytearray.fromhex(digits))
    return data if IS_PYTHON_2 else data.decode("utf-8")


def is_constant(value, depth=0):
    # type: (Any, int) -> bool
    kind = type(value)
    if kind is str:
        return len(value) <= MAX_TEXT and not (IS_PYTHON_2 and any(char > "\x7f" for char in value))
    if kind is int:
        return bool(abs(value) <= MAX_INTEGER)
    if kind in (tuple, list):
        return depth < 2 and len(value) <= MAX_ITEMS and all(is_constant(item, depth + 1) for item in value)
    return value is None or kind is bool


def describe(name, module):
    # type: (str, object) -> dict[str, Any]
    members = dict(vars(module))
    constants, modules = {}, {}
    for key, value in members.items():
        if issubclass(type(value), MODULE_TYPE):  # isinstance() could set off a lazy import.
            modules[key] = value.__name__
        elif key == "__all__" or (is_constant(value) and key not in LAUNCH_CONSTANTS.get(name, ())):
            constants[key] = list(value) if isinstance(value, (tuple, list)) else value
    return {"names": list(members), "constants": constants, "modules": modules, "imports": [], "registers": []}


def import_site_idle():
    # type: () -> Any
    """Import `site` without its `main()`, which Python 2 calls even under -S."""
    if not IS_PYTHON_2:
        return __import__("site")
    import os

    path = os.path.join(os.path.dirname(os.__file__), "site.py")
    with open(path) as stream:
        head, call, tail = stream.read().partition("\nmain()\n")
    if not call:
        raise RuntimeError(path + " cannot be loaded without running it")
    site = sys.modules["site"] = MODULE_TYPE("site")
    site.__file__ = path
    exec(compile(head + "\n" + tail, path, "exec"), vars(site))
    return site


class FixedPath(list):  # type: ignore[type-arg]
    """A sys.path that `site` cannot extend, so that nothing is ever imported from a site folder."""

    def append(self, _entry):
        # type: (object) -> None
        pass


def forbid_startup_files(event, arguments):
    # type: (str, tuple[object, ...]) -> None
    """Fail safe if some version of `site` finds them in a way that `run_site` has not foreseen."""
    if event == "open" and str(arguments[0]).endswith((".pth", ".start")):
        raise SystemExit("site tried to read " + str(arguments[0]))


def run_site(venv):
    # type: (str) -> tuple[list[str], str | None]
    """Run `site` on folders that all seem empty. Return the folders that it would add, and the user's."""
    if hasattr(sys, "addaudithook"):
        sys.addaudithook(forbid_startup_files)
    if venv and sys.version_info >= (3, 14):  # Earlier, `site` sets these itself.
        sys.prefix = sys.exec_prefix = venv
    site = import_site_idle()
    site.execsitecustomize = site.execusercustomize = lambda: None
    site.check_enableusersite = lambda: True
    if venv and IS_PYTHON_2:  # virtualenv's own site.py does this, but belongs to the environment.
        sys.prefix = sys.exec_prefix = venv
        site.PREFIXES, site.ENABLE_USER_SITE = [venv], False
    folders = []  # type: list[str]

    def list_nothing(folder):
        # type: (str) -> list[str]
        folders.append(folder)
        return []

    os = site.os
    originals = sys.path, os.listdir, os.path.isdir
    # Folders that don't exist are wanted too: the answer is cached, and they may appear later.
    sys.path, os.listdir, os.path.isdir = FixedPath(sys.path), list_nothing, lambda _path: True
    site.main()
    sys.path, os.listdir, os.path.isdir = originals
    sys.modules["site"] = sys.modules.pop("site")  # A module moves to the end when it has finished loading.
    return folders, site.USER_SITE and os.path.abspath(site.USER_SITE)


def startup_module(name, module):
    # type: (str, Any) -> dict[str, Any]
    path = getattr(module, "__file__", None)
    if path and IS_PYTHON_2 and path.endswith((".pyc", ".pyo")):
        path = path[:-1]
    if name in sys.builtin_module_names:
        kind = "builtin"
    elif not path or getattr(getattr(module, "__spec__", None), "origin", None) == "frozen":
        kind = "frozen"
    else:
        kind = "source" if path.endswith((".py", ".pyc")) else "extension"
    stage = "core" if name in CORE_MODULES else "site"
    entry = {"name": name, "kind": kind, "file": path, "searchPath": getattr(module, "__path__", None), "stage": stage}
    own_name = module.__name__
    if own_name != name and sys.modules.get(own_name) is module:
        entry["aliasOf"] = own_name
    return entry


def frozen_modules():
    # type: () -> dict[str, dict[str, Any]]
    import os

    imp = __import__("imp" if IS_PYTHON_2 else "_imp")
    frozen = {}
    if hasattr(imp, "_frozen_module_names"):
        importer = sys.modules["_frozen_importlib"].FrozenImporter
        for spec in filter(None, map(importer.find_spec, imp._frozen_module_names())):
            is_package = spec.submodule_search_locations is not None
            frozen[spec.name] = {"isPackage": is_package, "file": spec.loader_state.filename}
        return frozen
    for name, source in EARLY_FROZEN_SOURCES.items():
        if imp.is_frozen(name):
            path = source and os.path.normpath(os.path.join(os.path.dirname(os.__file__), source))
            frozen[name] = {"isPackage": name == "__phello__", "file": path}
    return frozen


def file_formats():
    # type: () -> dict[str, Any]
    if IS_PYTHON_2:
        imp = __import__("imp")
        suffixes = [suffix for suffix, _mode, kind in imp.get_suffixes() if kind == imp.C_EXTENSION]
        tag, magic = "", imp.get_magic()
    else:
        external = sys.modules["_frozen_importlib_external"]
        suffixes, tag, magic = external.EXTENSION_SUFFIXES, sys.implementation.cache_tag, external.MAGIC_NUMBER
    digits = "".join(format(byte, "02x") for byte in bytearray(magic))
    return {"extensionSuffixes": suffixes, "cacheTag": tag or "", "bytecodeMagic": digits}


def platform_facts():
    # type: () -> dict[str, Any]
    import os

    if hasattr(os, "uname"):
        system, machine = os.uname()[0], os.uname()[4]
    else:
        system, machine = "Windows", os.environ.get("PROCESSOR_ARCHITECTURE", "")
    return {"platform": sys.platform, "osName": os.name, "system": system, "machine": machine}


def exception_ancestors():
    # type: () -> dict[str, list[str]]
    return {
        name: [ancestor.__name__ for ancestor in value.__mro__[1:-1]]
        for name, value in vars(BUILTINS).items()
        if isinstance(value, type) and issubclass(value, BaseException)
    }


def answer_core(venv, venv_executable):
    # type: (str, str) -> None
    """Describe the interpreter. Given a virtual environment, answer as that environment's own Python would."""
    if not (sys.version_info[:2] == (2, 7) or sys.version_info >= (3, 8)):
        emit("unsupported", sys.version_info[:3])
        return
    core = {"version": sys.version_info[:3], "program": sys.executable, "stdlibPath": list(sys.path)}  # type: Any
    core["basePrefix"] = getattr(sys, "base_prefix", sys.prefix)
    sys.executable = decode_argument(venv_executable) or sys.executable
    core["siteCandidates"], core["userSite"] = run_site(decode_argument(venv))
    # Python 2 marks a failed implicit relative import with None.
    loaded = [(name, module) for name, module in sys.modules.items() if module is not None and name != "__main__"]
    core["startupModules"] = [startup_module(name, module) for name, module in loaded]
    facts = [(name, describe(name, module)) for name, module in loaded]
    core.update(executable=sys.executable, prefix=sys.prefix, builtinModules=sys.builtin_module_names)
    core.update(frozenModules=frozen_modules(), exceptionAncestors=exception_ancestors())
    core.update(file_formats(), **platform_facts())
    for name, fact in facts:
        emit("module:" + name, fact)
    emit("core", core)


def record_imports():
    # type: () -> dict[str, list[str]]
    """From now on, note what each module imports while it loads. C code goes through `__import__` too."""
    imports = {}  # type: dict[str, list[str]]
    loading = [""]
    real_import = BUILTINS.__import__

    def recording_import(name, *arguments, **options):
        # type: (str, *Any, **Any) -> Any
        importer = loading[-1]
        loading.append(name)
        try:
            module = real_import(name, *arguments, **options)
        finally:
            loading.pop()
        if name != importer and name not in imports.setdefault(importer, []):
            imports[importer].append(name)
        return module

    BUILTINS.__import__ = recording_import
    return imports


def answer_modules(*encoded_names):
    # type: (*str) -> None
    """Load and describe built-in or extension modules of the standard library: one line each, in order."""
    imports = record_imports()
    for name in map(decode_argument, encoded_names):
        try:
            facts = describe(name, __import__(name))
        except Exception:  # Whatever the reason, it cannot be described.
            emit("module:" + name, None)
            continue
        facts["imports"] = imports.get(name, [])
        facts["registers"] = sorted(key for key in sys.modules if key.startswith(name + ".") and sys.modules[key])
        emit("module:" + name, facts)


def answer_characters():
    # type: () -> None
    """List the Unicode names of the common letters and symbols."""
    import unicodedata

    blocks = (range(0x3400), range(0x1D400, 0x1FB00))
    characters = (("\\U%08x" % code).encode().decode("unicode-escape") for block in blocks for code in block)
    emit("characters", ",".join(filter(None, (unicodedata.name(character, "") for character in characters))))


def answer_compile(source, file_name):
    # type: (str, str) -> None
    """Compile a file's bytes, which runs none of it."""
    try:
        compile(bytes(bytearray.fromhex(source)), decode_argument(file_name), "exec", 0, True)
    except (SyntaxError, ValueError, TypeError, RuntimeError, MemoryError) as error:
        message = getattr(error, "msg", None) or str(error)
        line, column = getattr(error, "lineno", None) or 1, getattr(error, "offset", None) or 1
        result = {"type": type(error).__name__, "message": message, "line": max(line, 1), "column": max(column, 1)}
        emit("compile", dict(result, kind="rejected"))
    else:
        emit("compile", {"kind": "compiled"})
