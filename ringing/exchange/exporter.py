"""Export records in the layout that the importer reads."""

from collections.abc import Iterator, Sequence

from estimators.data.table import header_key
from ringing.exchange.kinds import KINDS
from ringing.models import Scheme


def export_records(scheme: Scheme, kind_name: str) -> Iterator[Sequence[object]]:
    """The header, then a row for each record, with the columns that came in unmapped last."""
    kind = KINDS[kind_name]
    extras = kind.model._default_manager.filter(scheme=scheme).exclude(extra={})
    names = sorted(
        {name for extra in extras.values_list("extra", flat=True).iterator() for name in extra}
    )
    taken = {header_key(column) for column in kind.exported}
    yield [*kind.exported, *(f"{n} (imported)" if header_key(n) in taken else n for n in names)]
    for record, cells in kind.export(scheme):
        yield [*(cells[column] for column in kind.exported), *map(record.extra.get, names)]
