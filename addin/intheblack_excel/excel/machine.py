"""The computer that the add-in is for: its Python, and where Excel looks for things."""

import os
import shlex
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from intheblack_excel.errors import FileError

ADDIN_FILE = "intheblack.xlam"
MAC_SCRIPT = "intheblack.applescript"
MAC_LOG = "intheblack.log"

PYTHON_FLAGS = ("-E", "-P")
"""Ignore PYTHONPATH and the current folder. Unlike -I, this still finds packages installed with --user."""


def _read_registry(key: str, name: str) -> object:
    """A value under a key such as `HKEY_CURRENT_USER\\Software`, or None."""
    if sys.platform == "win32":
        import winreg

        hive, _, path = key.partition("\\")
        try:
            with winreg.OpenKey(getattr(winreg, hive), path) as opened:
                return winreg.QueryValueEx(opened, name)[0]
        except OSError:
            pass
    return None


@dataclass(frozen=True)
class Machine:
    """`code_page` is the encoding in which Windows takes the command that starts Python."""

    system: Literal["windows", "mac", "other"]
    home: Path
    python: Path
    environment: Mapping[str, str]
    code_page: str = "utf-8"
    registry: Callable[[str, str], object] = _read_registry

    @property
    def addin(self) -> Path:
        """In the folder whose files Excel opens, and trusts, when it starts."""
        if self.system == "mac":
            return self.mac_office / "User Content.localized/Startup.localized/Excel" / ADDIN_FILE
        roaming = self.environment.get("APPDATA") or self.home / "AppData/Roaming"
        return Path(roaming, "Microsoft/Excel/XLSTART", ADDIN_FILE)

    @property
    def mac_office(self) -> Path:
        return self.home / "Library/Group Containers/UBF8T346G9.Office"

    @property
    def mac_script(self) -> Path:
        return self.home / "Library/Application Scripts/com.microsoft.Excel" / MAC_SCRIPT

    @property
    def mac_sandbox(self) -> Path:
        """Excel for Mac reads files here without asking."""
        return self.home / "Library/Containers/com.microsoft.Excel/Data"

    def launcher(self) -> str:
        """The start of the command that runs Python, quoted for this system."""
        python = str(self.python)
        # xlwings's DLL expands $(NAME), and its AppleScript splits at |.
        refused = ["$(", '"'] if self.system == "windows" else ["|"]
        refused += [letter for letter in python if not self._can_pass(letter)]
        for text in refused:
            if text in python:
                raise FileError(
                    f"Excel cannot start Python from {python}, because of the {text!r} in that path. "
                    "Install In the Black in a folder with a plain name, and run this again from there."
                )
        quoted = f'"{python}"' if self.system == "windows" else shlex.quote(python)
        return " ".join([quoted, *PYTHON_FLAGS])

    def _can_pass(self, letter: str) -> bool:
        # Windows swaps in a look-alike where it can, so encoding without an error is not enough.
        return (
            letter.isprintable() and letter.encode(self.code_page, "replace").decode(self.code_page) == letter
        )


def this_machine() -> Machine:
    # sys.executable is not resolved: a virtual environment's link leads to a Python without our packages.
    home, python = Path.home(), Path(sys.executable)
    if sys.platform == "win32":
        return Machine("windows", home, python, os.environ, "mbcs")
    return Machine("mac" if sys.platform == "darwin" else "other", home, python, os.environ)
