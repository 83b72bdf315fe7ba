"""Import each module named on stdin as a fresh interpreter would, and print one JSON line for each.

`import a.b` imports `a` first, so a fork of a process that has imported only `a` is as good
as a fresh interpreter, and far cheaper. To stay fresh, this file imports nothing up front
that start-up has not loaded already.
"""

import os
import sys

SECONDS_FOR_ONE_IMPORT = 300


def is_import_failure(error: "BaseException | None") -> bool:
    """Whether this exception, or one that led to it, is about a module or a name in one."""
    if error is None:
        return False
    if isinstance(error, (ImportError, SyntaxError, NameError)):
        return True
    if isinstance(error, AttributeError) and isinstance(getattr(error, "obj", None), type(sys)):
        return True
    return is_import_failure(error.__cause__ or error.__context__)


def describe(name: str, error: "BaseException | None") -> "dict[str, object]":
    if error is not None:
        kind = "import-failure" if is_import_failure(error) else "other-exception"
        return {"module": name, "kind": kind, "type": type(error).__name__, "message": str(error)}
    bound = list(getattr(sys.modules.get(name), "__dict__", ()))
    import keyword

    names = [key for key in bound if isinstance(key, str) and key.isidentifier() and not keyword.iskeyword(key)]
    return {"module": name, "kind": "ok", "names": names}


def report(output: int, name: str, error: "BaseException | None") -> None:
    """Print from a fork, so that what printing imports stays out of this process."""
    if os.fork() == 0:
        description = describe(name, error)
        import json

        os.write(output, (json.dumps(description) + "\n").encode())
        os._exit(0)
    os.wait()


def try_import(name: str) -> "BaseException | None":
    signals = __import__("_signal")
    signals.alarm(SECONDS_FOR_ONE_IMPORT)
    try:
        __import__(name)
    except BaseException as error:  # noqa: BLE001 - SystemExit and pytest's Skipped are outcomes too
        return error
    finally:
        signals.alarm(0)
    return None


def observe_below(output: int, prefix: str, wanted: "list[str]") -> None:
    """Observe these modules, whose names all start with `prefix`, a package that is imported already."""
    for child in sorted({prefix + name[len(prefix) :].partition(".")[0] for name in wanted}):
        if process := os.fork():
            os.waitpid(process, 0)
            continue
        below = [name for name in wanted if name.startswith(child + ".")]
        error = try_import(child)
        if child in wanted:
            report(output, child, error)
        if error is None:
            observe_below(output, child + ".", below)
        else:
            for name in below:
                report(output, name, error)
        os._exit(0)


def main() -> None:
    wanted = sys.stdin.read().split()
    output = os.dup(1)
    os.dup2(2, 1)  # Modules print while they load.
    observe_below(output, "", wanted)


main()
