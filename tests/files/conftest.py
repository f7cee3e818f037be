"""Fixtures for the tests of file formats."""

import pytest

import gfjsp_fast as gf


@pytest.fixture
def save(tmp_path):
    """Writes text or bytes to a file, and returns its path."""

    def write(content, name="shop.txt"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(save):
    """Reads a shop from text or bytes."""
    return lambda content, name="shop.txt", **options: gf.read(save(content, name), **options)
