"""LibreOffice and the OOXML validator, for tests of written workbooks."""

import shutil
import subprocess

from openxml_audit import FileFormat, OpenXmlValidator


def convert(paths, folder, extension="xlsx"):
    """Open every workbook in one run of LibreOffice and save it in `folder`. Returns the new paths.

    Formulas with no stored value, such as all that openpyxl has saved, are calculated on the way.
    """
    program = shutil.which("soffice")
    assert program, "These tests need LibreOffice (soffice) on the PATH."
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", extension, "--outdir", folder, *paths]
    run = subprocess.run(command, capture_output=True, text=True, timeout=300, check=True)
    converted = [folder / f"{path.stem}.{extension}" for path in paths]
    assert all(path.exists() for path in converted), run.stdout + run.stderr
    return converted


def ooxml_errors(path):
    """What the validator finds wrong with a workbook, judged as a file for Office 2016."""
    return [str(error) for error in OpenXmlValidator(FileFormat.OFFICE_2016).validate(path).errors]
