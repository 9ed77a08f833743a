"""The components: their ports, and the calls into the core that solve them."""

from types import MappingProxyType

from panelzone_gh.declaration import Component
from panelzone_gh.solvers import (
    beam_ends,
    checking,
    deconstructing,
    exporting,
    fixing,
    forces,
    members,
    models,
    preview,
    reading,
    results,
    sections,
    sweep,
)

# In the order of the tab.
COMPONENTS = MappingProxyType(
    {
        declared.name: declared
        for module in (
            sections,
            members,
            beam_ends,
            models,
            reading,
            deconstructing,
            forces,
            checking,
            fixing,
            results,
            sweep,
            preview,
            exporting,
        )
        for declared in vars(module).values()
        if isinstance(declared, Component) and declared.work.__module__ == module.__name__
    }
)
