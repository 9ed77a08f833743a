"""How long work says where it has got to."""

from typing import Callable

# A stage's name, how much of it is done, and its total.
Progress = Callable[[str, int, int], None]
