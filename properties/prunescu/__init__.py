"""A clause has exactly k distinct variables, n is part of the input, and k is 3 unless a claim says not."""

from checker import Paper

PRUNESCU = Paper("Prunescu", "About a surprising computer program of Matthias Müller")
