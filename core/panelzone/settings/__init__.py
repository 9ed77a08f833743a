"""Reading the settings, and finding those that hold for a member."""

from panelzone.settings.parsing import read_settings
from panelzone.settings.selection import matches, options_for, unused_settings

__all__ = ["matches", "options_for", "read_settings", "unused_settings"]
