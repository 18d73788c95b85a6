"""The one error that the library raises on purpose."""


class EstimationError(ValueError):
    """The data, a file or an option cannot be used. The message names the cause and a remedy."""
