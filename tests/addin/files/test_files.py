import errno
import os
from pathlib import Path

import pytest

from intheblack_excel.errors import FileError
from intheblack_excel.files import write_atomically


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "report.xlsx"
    path.write_bytes(b"old")
    return path


def failing(error):
    def fail(*_):
        raise error

    return fail


def test_a_new_file_leaves_nothing_else_behind(tmp_path):
    path = tmp_path / f"{'long' * 60}.xlsx"
    write_atomically(path, b"new")
    assert path.read_bytes() == b"new"
    assert list(tmp_path.iterdir()) == [path]


def test_a_file_is_replaced_only_when_asked(old):
    with pytest.raises(FileError, match="already exists"):
        write_atomically(old, b"new")
    assert old.read_bytes() == b"old"
    old.chmod(0o600)
    mode = old.stat().st_mode
    write_atomically(old, b"new", overwrite=True)
    assert (old.read_bytes(), old.stat().st_mode) == (b"new", mode)


def test_a_file_that_appears_during_the_write_is_kept(tmp_path, monkeypatch):
    path = tmp_path / "report.xlsx"
    monkeypatch.setattr(os, "fsync", lambda _: path.write_bytes(b"theirs"))
    with pytest.raises(FileError, match="already exists"):
        write_atomically(path, b"ours")
    assert path.read_bytes() == b"theirs"


def test_a_drive_without_links_is_written_to(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "link", failing(OSError(errno.EPERM, "no links")))
    write_atomically(tmp_path / "report.xlsx", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]


@pytest.mark.parametrize(
    ("step", "error", "raised", "message"),
    [
        ("replace", PermissionError(errno.EACCES, "denied"), FileError, "open in Excel"),
        ("fsync", OSError(errno.ENOSPC, "No space left on device"), FileError, "Free some space"),
        ("fsync", KeyboardInterrupt("stop"), KeyboardInterrupt, "stop"),
    ],
)
def test_a_failed_write_keeps_the_old_file(old, monkeypatch, step, error, raised, message):
    monkeypatch.setattr(os, step, failing(error))
    with pytest.raises(raised, match=message):
        write_atomically(old, b"new", overwrite=True)
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


def test_the_owner_file_shows_that_excel_has_it_open(old):
    old.with_name("~$report.xlsx").touch()
    with pytest.raises(FileError, match="is open in Excel"):
        write_atomically(old, b"new", overwrite=True)
    assert old.read_bytes() == b"old"


@pytest.mark.parametrize(("name", "message"), [(".", "is a folder"), ("absent/a.xlsx", "does not exist")])
def test_a_bad_place_is_named(tmp_path, name, message):
    with pytest.raises(FileError, match=message):
        write_atomically(Path(tmp_path, name), b"new", overwrite=True)
