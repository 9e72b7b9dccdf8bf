"""The ribbon, from its text and the list of templates."""

from importlib.resources import files
from xml.etree import ElementTree

from intheblack_excel.templates import TEMPLATES

NEW_FROM = "new:"
"""The tag of a template's menu item is this and the template's name."""

_NAMESPACE = "http://schemas.microsoft.com/office/2006/01/customui"


def ribbon_xml() -> str:
    root = _ribbon()
    (menu,) = root.iterfind(".//{*}menu")
    for number, (name, description) in enumerate(TEMPLATES.items(), 1):
        attributes = {
            "id": f"itbTemplate{number}",
            "tag": NEW_FROM + name,
            "label": name.replace("-", " ").capitalize(),
            "supertip": description,
            "onAction": "InTheBlack_OnButton",
        }
        ElementTree.SubElement(menu, "button", attributes)
    for element in root.iter():  # or ElementTree would invent a prefix
        element.tag = element.tag.rpartition("}")[2]
    root.set("xmlns", _NAMESPACE)
    return ElementTree.tostring(root, encoding="unicode")


def button_help() -> list[tuple[str, str]]:
    """Each control's label, and what it does."""
    controls = _ribbon().iterfind(".//*[@supertip]")
    return [(control.attrib["label"], control.attrib["supertip"]) for control in controls]


def _ribbon() -> ElementTree.Element:
    return ElementTree.fromstring(files(__package__).joinpath("vba", "ribbon.xml").read_bytes())
