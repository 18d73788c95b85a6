"""The register: birds, their marks, and every report of them."""

__version__ = "0.1.0"
