"""The graded course: assignments, and the commands that hand them out and mark them."""
