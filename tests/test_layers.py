import ast
import tomllib
from graphlib import TopologicalSorter

import exactbounds

LAYERS = [
    "__version__",
    "errors", "processes", "tex", "coq", "progress", "files", "proof_folder", "certified", "matching", "bounds",
    "analysis", "formulas", "paper", "manuscript", "report", "cli",
]


def modules(root):
    for path in (root / "exactbounds").rglob("*.py"):
        if (layer := path.relative_to(root).parts[1].removesuffix(".py")) in LAYERS:
            yield path, layer, list(ast.walk(ast.parse(path.read_text())))


def test_imports_point_down(root):
    for path, layer, nodes in modules(root):
        names = [f"{n.module}.{alias.name}" for n in nodes if isinstance(n, ast.ImportFrom) for alias in n.names]
        names += [alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names]
        used = {name.split(".")[1] for name in names if name.startswith("exactbounds")}
        assert used <= set(LAYERS[: LAYERS.index(layer) + 1]), path
        assert layer != "manuscript" or "paper" not in used, path


def test_computations_never_print(root):
    for path, layer, nodes in modules(root):
        if layer not in ("report", "cli"):
            assert "print" not in {node.id for node in nodes if isinstance(node, ast.Name)}, path


def test_the_public_api_is_documented(root):
    page = (root / "docs/api.md").read_text()
    assert [name for name in exactbounds.__all__ if f"`{name}" not in page or not hasattr(exactbounds, name)] == []


def test_the_wheel_lists_every_package(root):
    listed = tomllib.loads((root / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    found = {".".join(path.parent.relative_to(root).parts) for path in (root / "exactbounds").rglob("__init__.py")}
    assert set(listed) == found | {"exactbounds.proofs"}


def test_formulas_has_one_door_and_no_circle(root):
    imports = {}
    for path, layer, nodes in modules(root):
        name = ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        found = [node for node in nodes if isinstance(node, ast.ImportFrom) and ".formulas" in node.module]
        assert all(node.col_offset == 0 if layer == "formulas" else node.module.endswith("formulas") for node in found)
        if layer == "formulas":
            imports[name] = [(node.module, f"{node.module}.{alias.name}") for node in found for alias in node.names]
    graph = {name: {inner if inner in imports else outer for outer, inner in pairs} for name, pairs in imports.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)
    assert [name for name in graph if ".proving" in name and any(".operations" in used for used in graph[name])] == []
