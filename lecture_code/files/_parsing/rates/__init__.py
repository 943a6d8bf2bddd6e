"""The steps of `read_life_table`.

choice.py    stage 1: the one thing that a request can mean
columns.py   its sheet and its columns
cells.py     its sex and its year
reading.py   stage 2: from that choice to a table
values.py    from qx, px, mx or lx to probabilities that can be believed
offers.py    calls to try, if stage 1 is in doubt
"""
