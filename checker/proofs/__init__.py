"""Proofs for all sizes: what a user writes, the obligations that follow, and their tie to real runs."""
