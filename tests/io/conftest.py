import pytest


@pytest.fixture
def folder(tmp_path):
    """Write tables, given as text or bytes, into a folder as CSV files."""

    def write(**tables):
        for name, content in tables.items():
            (tmp_path / f"{name}.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path

    return write
