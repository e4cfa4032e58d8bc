"""Builds the Cython kernels. Everything else is declared in pyproject.toml."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

KERNELS = Path("spacy_srparse/kernels")
CONVERTER = Path("spacy_srparse/parsers/hpsg/converter")
SUPPORT = "spacy_srparse.kernels._cython_support"
# No fused multiply-add: scores, and so trees, must be the same on every processor.
FLAGS = (
    ["/O2"]
    if sys.platform == "win32"
    else ["-O3", "-g0", "-std=c++14", "-ffp-contract=off", "-fno-strict-aliasing", "-fno-trapping-math"]
)
FLAGS += os.environ.get("SRPARSE_CFLAGS", "").split()  # These come last, so they can overrule.
C_FLAGS = [flag for flag in FLAGS if "c++" not in flag]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
    "auto_pickle": False,
}


def extension(source: Path) -> Extension:
    return Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        language="c++",
        include_dirs=[KERNELS.as_posix()],
        depends=[header.as_posix() for header in KERNELS.rglob("*.h")],
        extra_compile_args=FLAGS,
    )


def compiled(extensions: list[Extension], directives: dict[str, object]) -> list[Extension]:
    return cythonize(
        extensions, compiler_directives=directives, build_dir="build", shared_utility_qualified_name=SUPPORT
    )


kernels = [extension(source) for source in sorted(KERNELS.rglob("*.pyx"))]
# Cython's own support code is compiled once, not once a kernel.
kernels.append(Extension(SUPPORT, ["build/_cython_support.c"], extra_compile_args=C_FLAGS))
# The HPSG converter runs for every guided parse. It is Python, typed by .pxd files, and keeps Python's checks.
converter = [extension(source) for source in sorted(CONVERTER.glob("[a-z]*.py"))]
setup(
    ext_modules=compiled(kernels, DIRECTIVES)
    + compiled(converter, {"language_level": 3, "auto_pickle": False}),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
