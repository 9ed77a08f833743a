"""Checks of steel-concrete composite frames against Taiwan's SRC code.

The names in `__all__`, here and in the packages `parametric`, `reader`, `loads` and `comparison`, are public.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from panelzone.errors import InputError
from panelzone.lazy import lazy_exports
from panelzone.version import __version__

if TYPE_CHECKING:
    from panelzone.checking import check, parse_settings
    from panelzone.fixing.fixer import fix
    from panelzone.model.given.settings import Settings
    from panelzone.model.results import Report, Result
    from panelzone.model.scene import Notice, Scene
    from panelzone.model.unknown import CannotCheck
    from panelzone.own_rules.declaring import at_least, at_most, rule
    from panelzone.reader import read_structure
    from panelzone.sweeping import sweep

__all__ = [
    "CannotCheck",
    "InputError",
    "Notice",
    "Report",
    "Result",
    "Scene",
    "Settings",
    "__version__",
    "at_least",
    "at_most",
    "check",
    "fix",
    "parse_settings",
    "read_structure",
    "rule",
    "sweep",
]

__getattr__ = lazy_exports(
    __name__,
    {
        **dict.fromkeys(("at_least", "at_most", "rule"), "own_rules.declaring"),
        "CannotCheck": "model.unknown",
        "check": "checking",
        "fix": "fixing.fixer",
        "Notice": "model.scene",
        "Report": "model.results",
        "Result": "model.results",
        "Scene": "model.scene",
        "Settings": "model.given.settings",
        "parse_settings": "checking",
        "read_structure": "reader",
        "sweep": "sweeping",
    },
)


def __dir__() -> list[str]:
    return __all__
