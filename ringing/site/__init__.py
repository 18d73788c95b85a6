"""Settings, URLs, Celery and WSGI: the only place that wires the apps together."""
