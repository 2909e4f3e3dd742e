"""Random walks for 3-SAT."""

from checker import Paper

VALUATIONS = Paper("Dumitrescu", "A randomized, efficient algorithm for 3SAT")
