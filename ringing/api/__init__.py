"""The JSON API for field apps: parse, call a service, answer."""
