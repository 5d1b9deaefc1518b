"""A finished study as data: its tables and summary, their columns, and how a saved one opens."""

from ..study.input_names import INPUTS
from ..study.parsing import FORMAT_VERSION
from .kinds import Comparison, Result, SiteResult, Survey

__all__ = ["FORMAT_VERSION", "INPUTS", "Comparison", "Result", "SiteResult", "Survey"]
