"""The steps of `read_members`. No message here quotes a cell.

columns.py   stage 1: the sheet, the header, and the column of each role
values.py    stage 2: ages, sexes and amounts
checks.py    signs that these are not yearly pensions in payment
offers.py    calls to try, if stage 1 is in doubt
"""
