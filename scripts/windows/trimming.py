"""Removes what no run of Coolsite opens: tests, headers, sample data and other languages."""

import shutil
from pathlib import Path

from coolsite.datasets.language import LANGUAGES

from .parts import LIBRARIES

ANYWHERE = (
    *("tests", "__pycache__", "*.pdb", "*.lib", "*.a"),
    *("*.h", "*.hpp", "*.c", "*.cc", "*.cpp", "*.pyi", "*.pyx", "*.pxd", "*.pxi"),
)
OF_PYTHON = (
    *("Lib/test", "Lib/idlelib", "Lib/tkinter", "Lib/turtledemo", "Lib/ensurepip", "Lib/lib2to3"),
    *("Lib/pydoc_data", "DLLs/_tkinter.pyd", "DLLs/_test*", "DLLs/_ctypes_test.pyd"),
)
OF_LIBRARIES = (
    *("bin", ".lock", "pyarrow/include", "pyarrow/*flight*", "matplotlib/mpl-data/sample_data"),
    *("pvlib/data/sam-library-*", "sklearn/datasets/data"),
    *("sklearn/datasets/images", "PIL/_avif*"),
)


def trim(program: Path) -> None:
    libraries = program / LIBRARIES
    unwanted = [
        *(path for pattern in ANYWHERE for path in program.rglob(pattern)),
        *(path for pattern in OF_PYTHON for path in (program / "python").glob(pattern)),
        *(path for pattern in OF_LIBRARIES for path in libraries.glob(pattern)),
        *(
            path
            for path in libraries.glob("babel/locale-data/*.dat")
            if path.stem.partition("_")[0] not in ("root", *LANGUAGES)
        ),
    ]
    for path in unwanted:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
