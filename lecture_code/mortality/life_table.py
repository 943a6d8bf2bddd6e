"""One-year death probabilities by age."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .._checks import Array, numbers, whole
from .._record import Record
from .data import Integers


@dataclass(frozen=True, eq=False, repr=False)
class LifeTable(Record):
    """Death probabilities :math:`q_x` for consecutive ages, indexed by age.

    >>> q = lc.LifeTable(first_age=64, rates=[0.009, 0.010, 0.011])
    >>> q[65]
    0.01
    """

    first_age: int
    rates: Array
    source: str = ""

    def __post_init__(self) -> None:
        rates = numbers("rates", self.rates, least=0, most=1)
        if rates.ndim != 1:
            raise ValueError("rates must be a list with one probability for each age")
        self._store(first_age=whole("first_age", self.first_age, least=0), rates=rates)
        super().__post_init__()

    @property
    def ages(self) -> Integers:
        """The ages that the table covers."""
        return self.first_age + np.arange(len(self.rates))

    def __getitem__(self, age: int) -> float:
        age = whole("age", age, least=self.first_age, most=int(self.ages[-1]))
        return float(self.rates[age - self.first_age])

    def __iter__(self) -> Iterator[float]:
        return iter(self.rates.tolist())

    def __len__(self) -> int:
        return len(self.rates)
