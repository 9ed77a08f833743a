"""Working like things out once. This is the only place where keys are made.

A function marked `@reused` is answered from the store whenever all of its arguments are alike. Nothing lists what
"alike" depends on, so nothing can be left off such a list: every argument counts, and so does every field of a
`CacheKeyed` argument, apart from those declared to say only where it stands.
"""

from panelzone.reuse.answers import Memo, answer_ahead, reused
from panelzone.reuse.keys import CacheKeyed, HashedTuple, hashed, hashed_once, plain
from panelzone.reuse.nearly import like_length, like_points
from panelzone.reuse.store import Store, for_a_while, reusing

__all__ = [
    "HashedTuple",
    "Memo",
    "CacheKeyed",
    "Store",
    "answer_ahead",
    "for_a_while",
    "hashed",
    "hashed_once",
    "like_length",
    "like_points",
    "plain",
    "reused",
    "reusing",
]
