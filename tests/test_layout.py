"""The rules of the layout that import-linter's contracts, in pyproject.toml, do not cover."""

import re
from collections import defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import grimp
from pipeline_helpers import ROOT

PACKAGE = "spacy_srparse"
MAX_MODULES = 20


def sources(folder, *suffixes):
    return [path for path in (ROOT / folder).rglob("*") if path.suffix in suffixes]


def kernel_imports():
    """What each Cython module imports or cimports, which grimp cannot see."""
    imports = defaultdict(set)
    for path in sources(f"{PACKAGE}/kernels", ".pyx", ".pxd"):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for line in re.finditer(r"^ *(?:from (\S+) c?import|c?import (\S+))", path.read_text("utf8"), re.M):
            imports[module].add(resolve_name(line[1] or line[2], module.rpartition(".")[0]))
    return imports


def test_no_files_import_each_other():
    """Nor through others, inside functions, or for type checking."""
    graph = grimp.build_graph(PACKAGE, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert imports[PACKAGE]
    TopologicalSorter({**imports, **kernel_imports()}).prepare()  # Its error names the cycle.


def test_kernels_know_nothing_of_spacy_or_the_rest_of_the_package():
    names = set().union(*kernel_imports().values())
    outside = {name for name in names if not name.startswith(f"{PACKAGE}.kernels.")}
    assert outside < names
    assert not {name for name in outside if name.partition(".")[0] in (PACKAGE, "spacy", "thinc")}


def test_no_folder_is_crowded():
    modules = defaultdict(set)
    for folder in (PACKAGE, "tests", "scripts", "benchmarks", "examples"):
        for path in sources(folder, ".py", ".pyx", ".pxd"):
            modules[str(path.parent.relative_to(ROOT))].add(path.stem)
    assert PACKAGE in modules
    assert {folder: len(names) for folder, names in modules.items() if len(names) > MAX_MODULES} == {}
