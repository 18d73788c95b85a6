"""The observers' pages: parse, call a service, render."""
