#!/usr/bin/env python3
"""Resight's commands, as `resight` offers them once the package is installed."""

from ringing.site.cli import main

if __name__ == "__main__":
    main()
