"""Hides an optional part of jsonschema, which would cost a build, and each test's process, 2 s."""

raise ImportError
