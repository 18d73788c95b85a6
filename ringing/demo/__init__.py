"""Demonstration schemes."""
