"""How a component is declared. Its script, its metadata and its entry in the manual all come from this."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, Callable

from panelzone_gh.host import Call
from panelzone_gh.kinds import LENGTH_UNIT, Kind, refusal

Arguments = Mapping[str, Any]  # converted inputs, by port
Inputs = SimpleNamespace  # the same as attributes, with each part's value in its place
Outputs = dict[str, Any]


@dataclass(frozen=True)
class Port:
    name: str
    kind: Kind
    meaning: str
    default: Any = None
    many: bool = False  # it takes a list
    required: bool = False
    may_be_empty: bool = False  # an empty wire is no sign of trouble upstream
    maker: Component | None = None  # of the part that it takes

    @property
    def description(self) -> str:
        shown = f"{self.default:g}" if isinstance(self.default, float) else self.default
        shown = ", ".join(shown) if isinstance(shown, tuple) else shown
        default = "" if shown is None else f"Default: {f'{shown} {self.kind.unit}'.strip()}."
        return " ".join(filter(None, (self.meaning, self.kind.note, default)))


@dataclass(frozen=True, eq=False)
class Component:
    name: str
    panel: str
    description: str
    inputs: tuple[Port, ...]
    outputs: Mapping[str, str]  # name and description
    work: Callable[[Call, Inputs], Any]
    # With this, `work` gives the value of a part, and this gives the outputs from the part.
    present: Callable[[Call, Part], Outputs] | None = None

    @property
    def defaults(self) -> dict[str, Any]:
        return {port.name: () if port.many and port.default is None else port.default for port in self.inputs}

    def make(self, call: Call, arguments: Arguments) -> Part:
        values = {name: _unwrapped(argument) for name, argument in arguments.items()}
        return Part(self, arguments, self.work(call, SimpleNamespace(**values)))

    def solve(self, call: Call, arguments: Arguments) -> Outputs:
        part = self.make(call, arguments)
        return self.present(call, part) if self.present else part.value


class Wire:
    """What travels between components. Grasshopper would take a list or a dictionary apart, so this is neither."""

    @property
    def label(self) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self.label

    def ToString(self) -> str:
        return self.label


@dataclass(frozen=True, eq=False, repr=False)
class Part(Wire):
    """A value that remembers how it was made, so that Sweep can make it again with one input changed."""

    component: Component
    arguments: Arguments
    value: Any
    is_amended: bool = False  # Fix changed its value in a way that no input can

    @property
    def label(self) -> str:
        return f"Panelzone {self.component.name}"


def _unwrapped(argument: Any) -> Any:
    if isinstance(argument, tuple):
        return tuple(map(_unwrapped, argument))
    return argument.value if isinstance(argument, Part) else argument


def component(
    name: str,
    panel: str,
    inputs: Sequence[Port],
    outputs: Mapping[str, str],
    present: Callable[[Call, Part], Outputs] | None = None,
    *,
    about: str,
) -> Callable[[Callable[[Call, Inputs], Any]], Component]:
    """Declare a component on the function that solves it."""
    return lambda work: Component(name, panel, about, tuple(inputs), outputs, work, present)


def as_part(call: Call, part: Part) -> Outputs:
    """For a component whose one output is the part itself."""
    return dict.fromkeys(part.component.outputs, part)


def part_port(name: str, maker: Component, meaning: str, *, many: bool = False) -> Port:
    def convert(value: Any, port: str, call: Call) -> Part:
        if not isinstance(value, Part) or value.component is not maker:
            raise refusal(port, f"the output of {maker.name}", value)
        return value

    return Port(name, Kind("ghdoc", convert, note=f"From {maker.name}."), meaning, many=many, maker=maker)


UNITS = Port(
    "units", LENGTH_UNIT, "The unit of this component's plain numbers, such as mm, in place of the document's."
)
