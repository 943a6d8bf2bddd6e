"""The steps of `read_mortality`.

columns.py   stage 1: the sheet and the columns of the deaths, or of the exposures
values.py    stage 2: a count for every age and year
pairing.py   the deaths and the exposures on one grid, if they belong together
offers.py    calls to try, if stage 1 is in doubt
"""
