"""Prints a line of JSON for each file of the standard library: what CPython's own parser makes of it."""

from __future__ import annotations

import ast
import gc
import json
import sys
import sysconfig
import warnings
from collections.abc import Iterator
from pathlib import Path

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
SHAPES = (ast.BinOp, ast.BoolOp, ast.UnaryOp, ast.Compare, ast.IfExp, ast.Lambda, ast.Call, ast.Subscript)


def statements(node: ast.AST, deferred: bool) -> Iterator[tuple[ast.AST, bool]]:
    for field in ("body", "handlers", "cases", "orelse", "finalbody"):
        for child in getattr(node, field, ()):
            yield child, deferred
            yield from statements(child, deferred or isinstance(child, FUNCTIONS))


def describe_import(node: ast.Import | ast.ImportFrom, deferred: bool) -> str:
    origin = "." * node.level + (node.module or "") if isinstance(node, ast.ImportFrom) else ""
    names = ",".join(f"{alias.name}>{alias.asname or ''}" for alias in node.names)
    return f"{node.lineno} {origin}:{names}{' deferred' if deferred else ''}"


def bound_names(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
        yield node.id
    elif isinstance(node, ast.alias):
        yield node.asname or node.name.partition(".")[0]
    elif type(node).__name__ not in ("TypeVar", "TypeVarTuple", "ParamSpec"):
        for field in ("name", "rest"):
            name = getattr(node, field, None)
            if isinstance(name, str):
                yield name
    inner = "body" if isinstance(node, (*FUNCTIONS, ast.ClassDef, ast.Lambda)) else None
    for field, value in ast.iter_fields(node):
        if field == inner or (field == "target" and isinstance(node, ast.comprehension)):
            continue
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST):
                yield from bound_names(child)


def shapes(node: ast.AST) -> Iterator[str]:
    """Where each operator's expression starts and ends, which shows how operands were grouped."""
    if isinstance(node, SHAPES):
        yield f"{type(node).__name__} {node.lineno}:{node.col_offset}-{node.end_lineno}:{node.end_col_offset}"
    elif type(node).__name__ in ("JoinedStr", "TemplateStr", "TypeAlias", "TypeVar", "MatchValue", "MatchMapping"):
        return
    for child in ast.iter_child_nodes(node):
        yield from shapes(child)


def describe(tree: ast.Module) -> dict[str, list[str]]:
    found = list(statements(tree, False))
    global_names = {name for node, _ in found if isinstance(node, ast.Global) for name in node.names}
    return {
        "imports": [describe_import(n, d) for n, d in found if isinstance(n, (ast.Import, ast.ImportFrom))],
        "bindings": sorted((set(bound_names(tree)) | global_names) - {"*"}),
        "globals": sorted(global_names),
        "functions": [f"{n.name} {n.lineno}-{n.end_lineno}" for n, _ in found if isinstance(n, FUNCTIONS)],
    }


def report(path: Path, with_shapes: bool) -> dict[str, object]:
    result: dict[str, object] = {"path": str(path), "compiles": False}
    source = path.read_bytes()
    try:
        tree = ast.parse(source)
        result["summary"] = describe(tree)
        if with_shapes:
            result["shapes"] = sorted(shapes(tree))
        compile(source, "source", "exec", dont_inherit=True)
        result["compiles"] = True
    except (SyntaxError, ValueError):
        pass
    return result


def main() -> None:
    warnings.simplefilter("ignore")
    gc.disable()
    shape_interval = int(sys.argv[1])
    root = Path(sysconfig.get_path("stdlib"))
    paths = sorted(path for path in root.rglob("*.py") if "site-packages" not in path.relative_to(root).parts)
    for index, path in enumerate(paths):
        print(json.dumps(report(path, index % shape_interval == 0)))


main()
