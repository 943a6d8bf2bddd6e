"""Survivors: their moments and simulated paths."""
