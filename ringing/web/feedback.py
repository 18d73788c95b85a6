"""What an observer is told about a reading. It names no other code, so as not to lead them."""

from ringing.models import Finding, Sighting, Status

_ADVICE: dict[str, str] = {
    Finding.Kind.REVERSAL: "No living bird wears this. Check left and right.",
    Finding.Kind.IMPOSSIBLE: "The scheme does not use this combination. Check colours and symbols.",
    Finding.Kind.UNISSUED: "No bird wears this. Look again if you can.",
    Finding.Kind.POSTHUMOUS: "The bird that wore this was reported dead. Look again if you can.",
    Finding.Kind.BEFORE_RINGING: "This was put on a bird only later. Check the date.",
    Finding.Kind.AMBIGUOUS: "More than one bird wears this.",
    Finding.Kind.PARTIAL: "Part of the mark is unread, so it names no single bird.",
}


def advice(sighting: Sighting) -> str:
    """The most useful thing to say about a sighting that names no bird."""
    kinds = {finding.kind for finding in sighting.findings.all()}
    for kind, words in _ADVICE.items():
        if kind in kinds:
            return words
    return "This names no single bird." if sighting.status == Status.UNIDENTIFIED else ""
