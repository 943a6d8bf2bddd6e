import json
from dataclasses import astuple, replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import lecture_code as lc
from lecture_code.calibrate import main


def test_the_command_regenerates_the_shipped_calibration(data, tmp_path):
    main([str(data / "hmd"), "--output", str(tmp_path / "new.json")])
    new = lc.load_calibration(tmp_path / "new.json")
    shipped = lc.load_calibration()
    assert new.provenance == shipped.provenance
    for ours, theirs in [
        (new.apci, shipped.apci),
        (new.apci_without_last_year, shipped.apci_without_last_year),
        (new.lee_carter, shipped.lee_carter),
        (new.cbd_without_last_year, shipped.cbd_without_last_year),
        (new.gravity_without_last_year, shipped.gravity_without_last_year),
        *zip(new.gravity, shipped.gravity, strict=True),
    ]:
        # One gravity specification is so nearly flat that rounding moves its last step.
        assert ours.kappa == approx(theirs.kappa, abs=1e-5 * np.ptp(theirs.kappa))
        assert ours.log_rates == approx(theirs.log_rates, abs=1e-4, rel=1e-4)
    for name in shipped.summaries:
        pd.testing.assert_frame_equal(new.summary(name), shipped.summary(name), atol=2e-4)
    assert new.apci.sigma_omega == approx(shipped.apci.sigma_omega)
    assert astuple(new.gravity[-1].dynamics) == approx(
        astuple(shipped.gravity[-1].dynamics), rel=1e-4
    )


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_window_too_small_for_the_back_tests_still_gives_a_calibration(data, tmp_path, capsys):
    window = ["--ages", "55", "90", "--years", "1990", "2019", "--sex", "male"]
    main([str(data / "hmd"), "--output", str(tmp_path / "new.json"), *window])
    assert lc.load_calibration(tmp_path / "new.json").gravity[0].ages[-1] == 90
    assert "Left out" in capsys.readouterr().out


def test_a_failed_command_leaves_the_old_file_alone(tmp_path, write, capsys):
    old = write("precious", "old.json")
    with pytest.raises(SystemExit):
        main([str(tmp_path), "--output", str(old)])
    assert old.read_text("utf-8") == "precious"
    assert "Deaths_1x1.txt" in capsys.readouterr().err


def test_a_calibration_survives_saving_with_its_missing_values(tmp_path):
    shipped = lc.load_calibration()
    kappa = np.where(shipped.apci.years == 1960, np.nan, shipped.apci.kappa)
    replace(shipped, apci=replace(shipped.apci, kappa=kappa)).save(tmp_path / "mine.json")
    assert json.loads((tmp_path / "mine.json").read_text("utf-8"))["apci"]["kappa"][4] is None
    loaded = lc.load_calibration(tmp_path / "mine.json")
    assert np.array_equal(loaded.apci.kappa, kappa, equal_nan=True)
    assert loaded.gravity[0].dynamics == shipped.gravity[0].dynamics


def test_a_file_of_format_version_1_still_opens(write):
    """Users keep these files, so this layout must stay readable. Do not edit it."""
    fit = {
        "ages": [60, 61],
        "years": [2000, 2001, 2002],
        "deviance": 1.0,
        "iterations": 2,
        "converged": True,
        "source": "",
    }
    apci = fit | {
        "level": [-4, -3],
        "slope": [0, 0],
        "kappa": [0, 0.1, 0],
        "theta": [0] * 4,
        "sigma_omega": [0, 0],
        "jump_off": 2002,
        "cells": 6,
        "rank": 6,
    }
    law = {"mu_1": 0, "sigma_1": 1, "mu_2": 0, "phi": 0.1, "sigma_21": 0, "sigma_22": 1}
    gravity = fit | {
        "level": [[-4, -3]] * 2,
        "sensitivity": [0.5, 0.5],
        "kappa": [[0, 1, 0]] * 2,
        "theta": [[0] * 4] * 2,
        "dynamics": law,
        "specification": "paper",
    }
    stored = {
        "format_version": 1,
        "provenance": ["A test."],
        "apci": apci,
        "apci_without_last_year": apci,
        "gravity": [gravity],
    }
    loaded = lc.load_calibration(write(json.dumps(stored)))
    assert (loaded.apci.log_rates[1, 1], loaded.gravity[0].log_rates[0, 0, 1]) == approx(
        (-2.9, -3.5)
    )
    again = write("", "again.json")
    loaded.save(again)
    assert lc.load_calibration(again).apci.log_rates == approx(loaded.apci.log_rates)
    with pytest.raises(ValueError, match="no summaries; fit it again"):
        loaded.summary("back_tests")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format_version": 3}', "format_version must be one of 1, 2"),
        ('{"format_version": 1}', "'provenance' is missing"),
        ("age,qx", "table.csv is not a calibration"),
    ],
)
def test_an_unreadable_calibration_says_why(write, text, message):
    with pytest.raises(ValueError, match=message):
        lc.load_calibration(write(text))
