"""The editions that a model can be checked against. `codes/editions.py` has what differs between them."""

from panelzone.lazy import lazy_exports
from panelzone.model.text import text

DRAFT = "tw-src-2021-draft"
IN_FORCE = "tw-src-2011"

# Stored BCF archives know an edition by its position here, so a new one goes last.
EDITIONS = {
    DRAFT: text("Taiwan SRC code (2011) with the 2021 draft revision, which is a proposal and not law"),
    IN_FORCE: text("Taiwan SRC code (2011), in force"),
}

DISCLAIMER = text("These results support an engineer's judgement and do not replace it.")

# Only to keep a released import working. The list comes from the rules, which nothing in this layer may use.
__getattr__ = lazy_exports("panelzone.rules", {"NOT_COVERED": "coverage.table"})
