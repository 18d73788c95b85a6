"""The register: birds, their marks, and every report of them."""
