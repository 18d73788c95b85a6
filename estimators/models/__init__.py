"""The likelihood models, one to a file, by the names that `fit` knows them by."""

from estimators.engine.model import Model
from estimators.errors import EstimationError
from estimators.models.cjs import CJS

MODELS: dict[str, type[Model]] = {model.name: model for model in (CJS,)}


def model_named(name: str) -> type[Model]:
    if name not in MODELS:
        raise EstimationError(f"There is no model {name!r}. Choose from: {', '.join(MODELS)}.")
    return MODELS[name]
