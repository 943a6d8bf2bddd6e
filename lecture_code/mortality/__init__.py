"""Mortality: files, fitted models and their projections."""
