"""Running the scripts in built .ghuser and .ghx files as Grasshopper would: by their ports and their wires."""

from __future__ import annotations

import base64
from types import SimpleNamespace

from panelzone.reader import Structure
from panelzone_gh.archive import binary, xml
from panelzone_gh.declaration import Wire
from support import rhino

_CASTS = {
    "3aceb454-6dbd-4c5b-9b6b-e71f8c1cdf88": str,
    "9d51e32e-c038-4352-9554-f4137ca91b9a": float,
    "d60527f5-b5af-4ef6-8970-5f96fe412559": bool,
}
_ON_WIRES = (str, int, float, bool, type(None))
_OBJECTS = (Wire, Structure, rhino.Mesh, rhino.Point3d, rhino.Curve, rhino.Plane)


def code_of(container):
    return base64.b64decode(container.child("Script").value("Text")).decode("utf-8")


def user_object(path):
    return binary.decode(binary.decode(path.read_bytes()).value("Object"))


def as_tree(value):
    """A tree is a dictionary of lists, by path."""
    return value if isinstance(value, dict) else {(0,): value if isinstance(value, list) else [value]}


class Solved:
    def __init__(self, trees, component):
        self.trees, self.messages, self.caption = trees, component.messages, component.Message

    def all(self, output):
        return [item for branch in self.trees[output].values() for item in branch]

    def __getitem__(self, output):
        """Its only item, or None."""
        (item,) = self.all(output) or [None]
        return item

    def said(self, level):
        return " ".join(text for each, text in self.messages if each == level)


class Script:
    """One component on a canvas. Call it with a value, a list or a tree for each wired input."""

    def __init__(self, container, file=None):
        ports = container.child("ParameterData")
        self.inputs, self.outputs = ports.all("InputParam"), ports.all("OutputParam")
        self.component = rhino.Component(file)
        scope = {"ghenv": SimpleNamespace(Component=self.component)}
        exec(compile(code_of(container), container.value("Name"), "exec"), scope)
        base = scope["Grasshopper"].Kernel.GH_ScriptInstance
        (kind,) = (value for value in scope.values() if isinstance(value, type) and issubclass(value, base))
        self.instance = kind()

    def __call__(self, **wired):
        names = [port.value("Name") for port in self.inputs]
        assert set(wired) <= set(names)
        component = self.component
        component.messages, component.RunCount = [], 0
        component.Params.Input = [SimpleNamespace(Name=name, SourceCount=int(name in wired)) for name in names]
        trees = {port.value("Name"): {} for port in self.outputs}
        for path, run, arguments in self._runs([as_tree(wired.get(name, {})) for name in names]):
            component.RunCount += 1
            values = self.instance.RunScript(*arguments)
            assert len(trees) == 1 or (type(values) is tuple and len(values) == len(trees))
            for tree, value in zip(trees.values(), values if len(trees) > 1 else [values]):
                _store(tree, value, path, run)
        return Solved(trees, component)

    def _runs(self, trees):
        """Branches, then items, are paired by the longest list."""
        for number, path in enumerate(max(trees, key=len) or [(0,)]):
            branches = [_nth(list(tree.values()), number) or [] for tree in trees]
            branches = [[_cast(port, item) for item in branch] for port, branch in zip(self.inputs, branches)]
            as_lists = [port.value("ScriptParamAccess") == 1 for port in self.inputs]
            count = max([1, *(len(branch) for branch, whole in zip(branches, as_lists) if not whole)])
            for run in range(count):
                arguments = [
                    (rhino.NetList(branch) if branch else None) if whole else _nth(branch, run)
                    for branch, whole in zip(branches, as_lists)
                ]
                yield path, (run,) if count > 1 else (), arguments


def _nth(items, number):
    return items[min(number, len(items) - 1)] if items else None


def _cast(port, item):
    return item if item is None else _CASTS.get(str(port.value("TypeHintID")), lambda same: same)(item)


def _store(tree, value, path, run):
    branches = {path + run: value} if isinstance(value, list) else {path: [value]}
    for where, items in (value.branches if isinstance(value, rhino.DataTree) else branches).items():
        for item in items:
            assert type(item) in _ON_WIRES or isinstance(item, _OBJECTS), type(item)
        tree.setdefault(tuple(where), []).extend(items)


def containers(path):
    objects = xml.decode(path.read_bytes()).child("Definition").child("DefinitionObjects")
    return [each.child("Container") for each in objects.children]


class Definition:
    def __init__(self, path):
        self.containers = containers(path)
        self.scripts = {each: Script(each, path) for each in self.containers if each.all("Script")}
        self._owners = {each.value("InstanceGuid"): (each, None) for each in self.containers}
        for container, script in self.scripts.items():
            self._owners.update(
                (port.value("InstanceGuid"), (container, port.value("Name"))) for port in script.outputs
            )

    def solve(self, changes=None):
        """Each component's solution and each panel's items, by nickname. `changes` sets sliders and toggles."""
        self._changes, self._solved = changes or {}, {}
        assert set(self._changes) <= {each.value("NickName") for each in self.containers}
        found = {each.value("NickName"): self._solution(each) for each in self.scripts}
        for panel in self.containers:
            if panel.value("Name") == "Panel" and panel.values("Source"):
                found[panel.value("NickName")] = [item for items in self._arriving(panel).values() for item in items]
        return found

    def _solution(self, container):
        if container not in self._solved:
            script = self.scripts[container]
            wired = {port.value("Name"): self._arriving(port) for port in script.inputs if port.values("Source")}
            self._solved[container] = script(**wired)
        return self._solved[container]

    def _arriving(self, port):
        assert port.value("SourceCount") == len(port.values("Source"))
        merged = {}
        for container, output in map(self._owners.__getitem__, port.values("Source")):
            tree = self._solution(container).trees[output] if output else as_tree(self._stock_value(container))
            for path, items in tree.items():
                merged.setdefault(path, []).extend(items)
        return merged

    def _stock_value(self, container):
        kind, changed = container.value("Name"), self._changes.get(container.value("NickName"))
        if kind == "Panel":
            text = container.value("UserText")
            return text if container.child("PanelProperties").value("Multiline") else text.splitlines()
        if kind == "Boolean Toggle":
            return container.value("ToggleValue") if changed is None else changed
        rail = container.child("Slider")
        value = rail.value("Value") if changed is None else float(changed)
        assert rail.value("Min") <= value <= rail.value("Max")
        return value
