"""Analysis models written line by line, in the layouts of ETABS 9 and of later versions."""

import math

HEAD_9 = """\
  MATERIAL  "C280"  M 0.2448  W 2.4  TYPE "ISOTROPIC"  E 2500000  U 0.2
  MATERIAL  "C280"  DESIGNTYPE "CONCRETE"  FY 42000  FC 2800  FYS 28000
  MATERIAL  "SN490B"  DESIGNTYPE "STEEL"  FY 33000  FU 50000  PRICE 1
  FRAMESECTION  "COL"  MATERIAL "C280"  SHAPE "Rectangular"  D 0.9  B 0.9
  FRAMESECTION  "OBLONG"  MATERIAL "C280"  SHAPE "Rectangular"  D 1.1  B 0.9
  FRAMESECTION  "BEAM"  MATERIAL "SN490B"  SHAPE "I/Wide Flange"  D 0.5  B 0.2  TF 0.016  TW 0.01
"""


class E2k:
    """Takes the structure's plan coordinates in metres. The file's own are such that turning them by `rotation` and
    adding `origin` gives those back."""

    def __init__(self, heights=(4.2, 3.6), rotation=0.0, origin=(0.0, 0.0), base=0.0):
        self.rotation, self.origin, self.points = rotation, origin, {}
        self.storeys = [f"S{number}" for number in range(1, len(heights) + 1)]
        self.lines = ['  UNITS  "TON"  "M"']
        self.lines += [f'  STORY "{name}"  HEIGHT {height}' for name, height in zip(self.storeys, heights)][::-1]
        self.lines += [f'  STORY "BASE"  ELEV {base}', HEAD_9]

    def point(self, x, y):
        if (x, y) not in self.points:
            self.points[x, y] = len(self.points) + 1
            cos, sin = math.cos(math.radians(self.rotation)), math.sin(math.radians(self.rotation))
            u, v = x - self.origin[0], y - self.origin[1]
            self.lines.append(f'  POINT "{self.points[x, y]}"  {u * cos + v * sin:.4f} {v * cos - u * sin:.4f}')
        return self.points[x, y]

    def column(self, label, at, storeys=None, section="COL", angle=0.0):
        """`angle` is from the structure's X to its axis 2."""
        point = self.point(*at)
        self.lines.append(f'  LINE  "{label}"  COLUMN  "{point}"  "{point}"  1')
        return self._assign(label, storeys, f'SECTION "{section}"  ANG {angle - self.rotation}')

    def beam(self, label, start, end, storeys=None, more=""):
        first, last = self.point(*start), self.point(*end)
        self.lines.append(f'  LINE  "{label}"  BEAM  "{first}"  "{last}"  0')
        return self._assign(label, storeys, f'SECTION "BEAM"  {more}')

    def _assign(self, label, storeys, values):
        self.lines += [f'  LINEASSIGN  "{label}"  "{storey}"  {values}' for storey in storeys or self.storeys]
        return self

    @property
    def text(self):
        return "\n".join([*self.lines, "  END", ""])

    def save(self, folder):
        (folder / "model.e2k").write_text(self.text, "utf-8")
        return folder / "model.e2k"
