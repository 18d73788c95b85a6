"""A response that sends a file while it is being made."""

import mimetypes

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header

from ringing.exchange.streams import Pieces


def attachment(pieces: Pieces, name: str) -> StreamingHttpResponse:
    return StreamingHttpResponse(
        pieces,
        content_type=mimetypes.guess_type(name)[0] or "application/octet-stream",
        headers={"Content-Disposition": content_disposition_header(True, name)},
    )
