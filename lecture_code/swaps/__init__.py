"""Swaps: the buyer's response, the seller's price, and ambiguity."""
