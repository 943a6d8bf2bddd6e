"""The base of every public object: immutable, and printed as a table."""

from dataclasses import dataclass, fields
from html import escape

import numpy as np


@dataclass(frozen=True, eq=False, repr=False)
class Record:
    """A frozen dataclass that keeps read-only copies of its arrays."""

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if isinstance(value, np.ndarray):
                copy = value.copy()
                copy.flags.writeable = False
                self._store(**{field.name: copy})

    def _store(self, **checked: object) -> None:
        """Replace fields by their checked values while the object is being built."""
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    def _rows(self) -> dict[str, str]:
        return {f.name: _describe(getattr(self, f.name)) for f in fields(self) if f.repr}

    def __repr__(self) -> str:
        rows = self._rows()
        width = max(map(len, rows))
        lines = [f"  {name:<{width}}  {text}" for name, text in rows.items()]
        return "\n".join([type(self).__name__, *lines])

    def _repr_html_(self) -> str:
        rows = "".join(
            f'<tr><th scope="row">{name}</th><td>{escape(text)}</td></tr>'
            for name, text in self._rows().items()
        )
        return (
            f'<table class="record tex2jax_ignore"><caption>{type(self).__name__}</caption>'
            f"<tbody>{rows}</tbody></table>"
        )


def _describe(value: object) -> str:
    if isinstance(value, Record):
        return type(value).__name__
    if isinstance(value, np.ndarray):
        if value.ndim > 1:
            return " × ".join(map(str, value.shape)) + " array"
        items = [_describe(item) for item in value.ravel().tolist()]
        if len(items) > 5:
            return f"{items[0]}, {items[1]}, …, {items[-1]} ({len(items)} values)"
        return ", ".join(items)
    if isinstance(value, float):
        return f"{value:.6g}"
    if type(value) is int and value >= 10_000:
        return f"{value:,}"
    return str(value)
