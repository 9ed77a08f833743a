"""The columns, beams, joints and bars of a scene, as COMPAS geometry in millimetres.

These classes are public, and stand apart from the model that the rules use. COMPAS is imported, and each part is
converted, when it is first asked for.
"""

from panelzone.reader.conversion import read_structure
from panelzone.reader.objects import Bar, Joint, Member, Plate, Section, Structure

__all__ = ["Bar", "Joint", "Member", "Plate", "Section", "Structure", "read_structure"]
