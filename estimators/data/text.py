"""Turn a file's bytes into text, and say which encoding was used."""

import codecs
import re
import unicodedata
from pathlib import Path

from estimators.errors import EstimationError

MAX_BYTES = 500_000_000
DEFAULT_CODE_PAGE = "cp1252"

# UTF-32 comes first, because its mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufeff]")


def read_bytes(path: str | Path) -> bytes:
    try:
        with Path(path).open("rb") as file:
            too_large = Path(path).stat().st_size > MAX_BYTES
            content = b"" if too_large else file.read(MAX_BYTES + 1)
    except OSError as error:
        raise EstimationError(f"Cannot read {path}: {error.strerror}.") from None
    if too_large or len(content) > MAX_BYTES:
        raise EstimationError(f"{path} is larger than {MAX_BYTES // 10**6} MB. Split it.")
    return content


def read_text(path: str | Path, encoding: str | None = None) -> str:
    """A file's text, with `\\n` line ends. `encoding` serves for a file that is not Unicode."""
    return decode(read_bytes(path), encoding)[0]


def decode(content: bytes, code_page: str | None = None) -> tuple[str, str]:
    """The text and its encoding: a byte-order mark's, else UTF-8, else the code page."""
    encoding = _unicode_encoding(content) or code_page or DEFAULT_CODE_PAGE
    try:
        text = content.decode(encoding)
    except LookupError:
        raise EstimationError(f"Unknown encoding {encoding!r}. Try cp1252 or cp1250.") from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise EstimationError(
            f"Line {line} is not valid {encoding} text. Save the file as UTF-8."
        ) from None
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return tidy(text), encoding.removesuffix("-sig")


def tidy(text: str) -> str:
    """One spelling of accents and spaces, and none of the controls that databases refuse."""
    return unicodedata.normalize("NFC", _CONTROLS.sub("", text).replace("\xa0", " "))


def _unicode_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:200]
    for half, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if half and half.count(0) > 0.8 * len(half):
            return encoding
    if content.isascii():
        return "utf-8"
    text = content.decode("utf-8", "replace")
    damaged = text.count("\ufffd") - content.count("\ufffd".encode())
    sound = len(text) - len(text.encode("ascii", "ignore")) - damaged
    # Mostly sound UTF-8 is a damaged UTF-8 file: a code page would garble all its good letters.
    return "utf-8" if sound >= damaged else None
