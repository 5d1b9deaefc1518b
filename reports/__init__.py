"""A result into tables, GIS files, maps and pages, and back. It computes nothing new.

Public: `write_result`, `load_result` and `FolderError`.
"""

from ..datasets.errors import FolderError
from ..planning.result.loading import load_result
from .folder import write_result

__all__ = ["FolderError", "load_result", "write_result"]
