"""Writing a file whole or not at all."""

import errno
import os
import secrets
from pathlib import Path

from intheblack_excel.errors import FileError

_NAME_IN_SCRATCH = 40  # a long name plus a suffix could pass the file system's limit


def write_atomically(path: str | os.PathLike[str], data: bytes, *, overwrite: bool = False) -> None:
    """Write `data` beside `path`, then move it into place. On any failure the old file stays as it was."""
    path = Path(path)
    check_writable(path, overwrite=overwrite)
    scratch = path.with_name(f".{path.name[:_NAME_IN_SCRATCH]}.{secrets.token_hex(4)}.tmp")
    try:
        try:
            with scratch.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if overwrite:
                _replace(scratch, path)
            else:
                _create(scratch, path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise _failed(path, error) from None


def check_writable(path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Raise now what `write_atomically` would, as far as can be seen before any long work."""
    path = Path(path)
    try:
        if path.is_dir():
            raise FileError(f"{path} is a folder. Give the name of a file.")
        if not path.parent.is_dir():
            raise FileError(f"The folder {path.parent} does not exist. Create it, or choose another.")
        if not os.path.lexists(path):
            return
        if not overwrite:
            raise _exists(path)
        # Only Windows refuses to replace an open file; elsewhere Excel's owner file is the one sign.
        owner = path.with_name(f"~${path.name}")
        if os.path.exists(owner):
            raise FileError(
                f"{path} is open in Excel. Close it and try again, or choose another name. "
                f"If it is not open, delete the hidden file {owner.name} that Excel left beside it."
            )
        if path.exists() and not os.access(path, os.W_OK):
            raise FileError(f"{path} is read-only. Choose another name.")
    except OSError as error:
        raise _failed(path, error) from None


def _replace(scratch: Path, path: Path) -> None:
    if path.exists():
        scratch.chmod(path.stat().st_mode)  # a private file stays private
    try:
        os.replace(scratch, path)
    except PermissionError:
        raise FileError(
            f"{path} could not be replaced, most likely because it is open in Excel. "
            "Close it and try again, or choose another name."
        ) from None


def _create(scratch: Path, path: Path) -> None:
    """A link, unlike a rename, fails if the name was taken in the meantime."""
    try:
        os.link(scratch, path)
    except OSError:
        if os.path.lexists(path):
            raise _exists(path) from None
        os.rename(scratch, path)  # memory sticks and some network drives have no links


def _exists(path: Path) -> FileError:
    return FileError(f"{path} already exists. Choose another name, or replace it with --force.")


def _failed(path: Path, error: OSError) -> FileError:
    remedy = "Free some space" if error.errno == errno.ENOSPC else "Choose another folder or name"
    return FileError(f"{path} could not be written ({error.strerror or error}). {remedy} and try again.")
