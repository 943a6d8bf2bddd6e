"""The steps behind the three readers. Nothing here is public.

Each reader has two stages, and a folder: `rates/`, `counts/` or `members/`.

1. It settles what is meant: a sheet, columns, a sex and a year. Whatever the user has named is
   taken as said. If anything is left in doubt, it raises a `ChoiceError`, which gives the cause.
   Start at the folder's `columns.py`.
2. It reads that one choice, and guesses nothing. Start at the folder's `values.py`.

`asking.py` turns a doubt into a refusal. That lists all that the file might hold,
from `survey.py`, and prints those calls from the folder's `offers.py` that really work.

Three folders serve every reader.

    sheets/   opens text, a workbook, XTbML or a DataFrame as rows of text; start at opening.py
    tables/   finds each table in those rows, and gives each cell its age, year and sex
    words/    reads one piece of text: a number, an age, a date, a heading or a title

Teach `words/` a new word only if that word can mean nothing else. Otherwise the user names the
column, because a wrong guess would price the wrong people.
"""
