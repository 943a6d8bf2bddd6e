"""The course folder. nbgrader's gradebook is its one record of marks.

What the folder holds:

layout          Where things are, and how nbgrader is pointed at this folder alone.
record          What is noted about each submission, beside its marks.
table           The columns of an assignment's table, and how it is read and written.
assignment      One assignment of an open course: its submissions, questions and files.
opening         Opens a course: its gradebook, and its students.

Handing out:

source_edits    Takes in a lecturer's changes to an assignment.
releasing       Makes the students' notebook. A release that is refused changes nothing.

Grading, in order:

typed_marks     Carries marks from a table to the gradebook, and says when one wins.
adjustments     The same for an adjustment, and for a total given to unmarked work.
which_work      Whether a new file counts, or the work that is already on file.
other_files     Keeps whatever else was handed in.
marking_scheme  The whole tests, and the trial of the model answers.
autograding     Runs the submissions side by side.
saving          Puts one run's points in the gradebook.
lateness        Sets any late penalty.
lookup          A student's result, as the gradebook has it.
feedback        A student's feedback, as a page or a notebook.
write_up        Replaces an assignment's table and pages.
progress        What the lecturer is told along the way.
class_summary   Each question's mean and commonest hint, and identical answers.

Afterwards:

formgrader      Opens nbgrader's pages for marking written answers.
exports         What the course remembers of the system's own gradebook or worksheet.
upload_marks    The marks, in the form that each system imports.
uploads         Writes those, and the feedback as one zip.
totals          Writes marks.csv, with a total for each assignment.

`nbgrader_config.py` is copied into each new course, and `feedback.html` is the pages' template.
"""
