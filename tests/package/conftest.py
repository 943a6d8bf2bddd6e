from functools import cache

import numpy as np
import pytest

import lecture_code as lc


@pytest.fixture(scope="session")
def hmd(data):
    @cache
    def read(country, ages=(20, 100), years=(1956, 2020)):
        folder = data / "hmd" / country
        return lc.read_mortality(
            folder / "Deaths_1x1.txt", folder / "Exposures_1x1.txt", ages=ages, years=years
        )

    return read


@pytest.fixture(scope="session")
def gompertz():
    return lc.Cohort(np.exp(-0.0065 * np.exp(0.097 * np.arange(40))))


@pytest.fixture
def write(tmp_path):
    def write(content, name="table.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write
