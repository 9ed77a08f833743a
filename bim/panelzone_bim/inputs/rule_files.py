"""An office's rules from Python files. A file is run only where a person or a program names it for that."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from panelzone.own_rules.finding import gather_rules, not_loaded, rules_in
from panelzone.rules.declaration import Rule
from panelzone_bim.inputs.encodings import read_text


def load_rules(given: Any) -> tuple[Rule, ...]:
    """The installed rules and those given: a path, a rule, a module, or a list of these."""
    listed = given if isinstance(given, (list, tuple, set)) else [given]
    paths = dict.fromkeys(Path(one).resolve() for one in listed if isinstance(one, (str, os.PathLike)))
    return gather_rules([*map(_run, paths), *(one for one in listed if not isinstance(one, (str, os.PathLike)))])


def _run(path: Path) -> list[Rule]:
    source, module = read_text(path), ModuleType(path.name)
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # a dataclass looks its module up while it is declared
    try:
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise not_loaded(path.name, error) from error
    finally:
        del sys.modules[module.__name__]
    return rules_in(module)
