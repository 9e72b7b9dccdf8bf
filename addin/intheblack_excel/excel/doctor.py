"""`intheblack addin doctor`: every check that applies to this computer."""

from collections.abc import Iterator

from intheblack_excel.errors import InputError
from intheblack_excel.excel import checks
from intheblack_excel.excel.checks import Finding
from intheblack_excel.excel.install import NO_EXCEL
from intheblack_excel.excel.machine import Machine

_CHECKS = {
    "windows": (
        checks.office_source,
        checks.python_source,
        checks.installed,
        checks.dll,
        checks.python_starts,
        checks.defender,
        checks.macro_settings,
        checks.download_mark,
        checks.synced_folder,
        checks.com_cache,
    ),
    "mac": (checks.office_for_mac, checks.installed, checks.mac_script, checks.python_starts, checks.mac_log),
}


def examine(machine: Machine, *, live: bool = False) -> Iterator[Finding]:
    if machine.system == "other":
        yield Finding("This computer runs neither Windows nor macOS.", NO_EXCEL)
        return
    if live and machine.system != "windows":
        raise InputError("--live needs Excel for Windows. Run `intheblack addin doctor` without it.")
    for check in _CHECKS[machine.system]:
        try:
            yield check(machine)
        except (InputError, OSError) as error:
            yield Finding(f"A check could not be made. {error}", "Put that right, and run this again.")
    if live:
        from intheblack_excel.excel.live import try_in_excel

        yield from try_in_excel(machine)
