from importlib.metadata import PackageNotFoundError, version

import pytest

from coolsite.planning.runtime import cache


@pytest.fixture
def key_with(monkeypatch):
    """The key of one input, where libraries have other versions. None is not installed."""

    def key(**changed):
        def version_of(name):
            if found := changed.get(name, version(name)):
                return found
            raise PackageNotFoundError(name)

        monkeypatch.setattr(cache, "version", version_of)
        cache._versions.cache_clear()
        return cache.key_of("input")

    yield key
    cache._versions.cache_clear()


def test_the_libraries_of_the_extras_do_not_bear_on_the_key(key_with):
    assert key_with(tsam=None, pytest=None, dask=None) == key_with()


@pytest.mark.parametrize("library", ["CoolProp", "highspy", "pyomo", "numba"])
def test_another_version_of_a_library_gives_another_key(key_with, library):
    assert len({key_with(), key_with(**{library: "0.0"}), key_with(**{library: None})}) == 3
