"""The papers' methods, run from a scheme's own records.

    records = Records(scheme, "Branta leucopsis", 2024)
    method = METHODS["resighting"]
    inputs = method.gather(records)    # plain JSON, or MissingData
    result = method.estimate(inputs)   # needs no database; may raise EstimationError
    figures = method.summary(result, inputs)

The keys of METHODS are the MODELs of `estimate`.
"""

from reports.methods import (
    areas,
    breeding,
    censuses,
    comparison,
    derived,
    effects,
    errors,
    indices,
    joint,
    live,
    radio,
    recoveries,
    rings,
    undetected,
)
from reports.methods.method import Figure, Method, MissingData
from reports.methods.records import Records

__all__ = ["METHODS", "Figure", "Method", "MissingData", "Records"]

_SURVIVAL = (live, recoveries, joint, censuses, radio, indices)
_OTHERS = (errors, undetected, rings, areas, breeding, derived, effects, comparison)
METHODS: dict[str, Method] = {
    name: method for module in _SURVIVAL + _OTHERS for name, method in module.METHODS.items()
}
