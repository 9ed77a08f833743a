"""Making a joint or a frame again with some inputs changed."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from panelzone.errors import InputError
from panelzone.sweeping import Route
from panelzone_gh.declaration import UNITS, Component, Part, Port
from panelzone_gh.host import Call


def port_at(part: Part, route: Route) -> Port:
    """The input that the route leads to. Refuses a route that the part's wiring does not have."""
    component: Component | None = part.component
    held: Any = part
    for depth, name in enumerate(route):
        before, shown = ".".join(route[:depth]), ".".join(route)
        if component is None or not (held is None or isinstance(held, Part)):
            raise InputError(f'"{shown}" cannot be swept, since {before} does not come from one Panelzone component.')
        if held and held.is_amended:
            raise InputError(f'"{shown}" cannot be swept, since Fix changed {before} in a way that no input gives.')
        ports = {port.name: port for port in component.inputs if port is not UNITS}
        if name not in ports:
            raise InputError(f'There is no parameter "{shown}". {component.name} has {", ".join(ports)}.')
        port = ports[name]
        held = _only((held.arguments if held else component.defaults)[name], port)
        component = port.maker
    return port


def _only(argument: Any, port: Port) -> Any:
    """The one item of a list, None for an empty one, and a longer list as it is."""
    return next(iter(argument), None) if port.many and len(argument) < 2 else argument


def varied(component: Component, part: Part | None, changes: Mapping[Route, Any], call: Call) -> Part:
    """All changes go in at once, since one may not fit without another."""
    arguments = dict(part.arguments) if part else component.defaults
    for port in component.inputs:
        inner = {route[1:]: value for route, value in changes.items() if route[0] == port.name}
        if not inner:
            continue
        value = inner.pop((), _only(arguments[port.name], port))
        if inner:
            assert port.maker
            value = varied(port.maker, value, inner, call)
        arguments[port.name] = (value,) if port.many else value
    return component.make(call, arguments)
