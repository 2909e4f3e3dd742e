"""A clause has exactly three distinct variables. The prose and the pseudocode are different algorithms."""

from checker import Paper

PAGNIS = Paper("Pagnis", "Potential Polynomial Time Algorithm For 3-SAT")
