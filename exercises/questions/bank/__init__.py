"""The book's questions. Each file has the name of its chapter's."""
