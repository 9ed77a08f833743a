"""Solving a component: inputs from its script, outputs back, and every trouble as a message on the component."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from panelzone.errors import InputError
from panelzone.version import __version__
from panelzone_gh.declaration import UNITS, Component, Outputs, Port
from panelzone_gh.host import Call, Host, Memory, plain
from panelzone_gh.shadowing import shadows


class _Waiting(Exception):
    """An input has nothing yet."""


def run(name: str, component: Any, inputs: Mapping[str, Any], *, outputs: Sequence[str]) -> Any:
    """Solve the named component, and return the named outputs as `RunScript` must.

    `component` is Grasshopper's, and `inputs` are the script's locals. Ports go by name, so a script that was saved
    before a port was added goes on working.
    """
    from panelzone_gh.rhino_host import RhinoHost

    script = inputs["self"]
    if not hasattr(script, "panelzone_memory"):
        script.panelzone_memory = Memory()
    found = solve(name, RhinoHost(component), inputs, script.panelzone_memory)
    values = tuple(plain(found.get(output)) for output in outputs)
    return values[0] if len(values) == 1 else values


def solve(name: str, host: Host, inputs: Mapping[str, Any], memory: Memory) -> Outputs:
    call, outputs = Call(host, memory), {}
    host.caption("")
    shadowed = shadows()
    try:
        from panelzone_gh.solvers import COMPONENTS

        if name not in COMPONENTS:
            raise InputError(f"Panelzone {__version__} has no component {name}. Install a newer one in Rhino's Python.")
        outputs = COMPONENTS[name].solve(call, _arguments(COMPONENTS[name], call, inputs))
    except _Waiting:
        pass
    except InputError as error:
        call.messages.append(("error", str(error)))
    except Exception as error:
        cause = "Another script's package may have" if shadowed else "A fault in Panelzone"
        call.messages.append(("error", f"{cause} stopped this ({type(error).__name__}: {error})."))
        call.messages.extend(("error", shadow.message) for shadow in shadowed)
        shadowed = []
    call.messages.extend(("warning" if shadow.is_serious else "remark", shadow.message) for shadow in shadowed)
    for level, text in dict.fromkeys(call.messages):
        host.say(level, plain(text))
    return outputs


def _arguments(component: Component, call: Call, inputs: Mapping[str, Any]) -> dict[str, Any]:
    arguments = component.defaults
    for name in inputs.keys() - arguments.keys() - {"self"}:
        if call.host.is_wired(name):
            raise InputError(f"{component.name} has no input {name} in Panelzone {__version__}.")
    for port in sorted(component.inputs, key=lambda port: port is not UNITS):
        items = [port.kind.convert(item, port.name, call) for item in _items(port, call, inputs.get(port.name))]
        if items:
            arguments[port.name] = tuple(items) if port.many else items[0]
        if port is UNITS:
            call.unit = arguments[port.name]
    return arguments


def _items(port: Port, call: Call, value: Any) -> list[Any]:
    """A wire that brings nothing never falls back on a default: the component before it may have failed."""
    is_list = port.many and isinstance(value, Iterable) and not isinstance(value, str)
    arrived = list(value) if is_list else [] if value is None else [value]
    if any(item is None for item in arrived):
        raise InputError(f"{port.name} holds a null item. See the component that it comes from.")
    items = [item for item in arrived if not isinstance(item, str) or item.strip()]
    if not arrived and call.host.is_wired(port.name):
        (call.remark if port.may_be_empty else call.warn)(f"Nothing arrived at {port.name}.")
        raise _Waiting
    if not items and port.required:
        call.warn(f"Connect {port.name}.")
        raise _Waiting
    return items
