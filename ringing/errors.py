"""The one error that the register raises on purpose."""


class RecordError(ValueError):
    """A record, a file or a setting cannot be used. The message is for the person who gave it."""
