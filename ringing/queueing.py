"""Tell a worker that there is work."""

import logging
from typing import Any

from django.db import transaction
from kombu.exceptions import OperationalError

logger = logging.getLogger(__name__)


def wake(task: Any, *ids: int) -> None:
    """Queue a task on commit. If the broker is down, a later sweep finds the work anyway."""

    def send() -> None:
        try:
            with task.app.connection_for_write() as broker:
                broker.ensure_connection(max_retries=0)  # by default it tries for a long time
                task.apply_async(ids, connection=broker)
        except OperationalError:
            logger.warning("The broker cannot be reached, so %s waits for a sweep", task.name)

    transaction.on_commit(send, robust=True)
