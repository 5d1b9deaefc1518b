"""Where the tests of released versions find these names. Other code imports `study.io`."""

from .study.io import load_study, study_as_toml
from .study.parsing import flatten

__all__ = ["flatten", "load_study", "study_as_toml"]
