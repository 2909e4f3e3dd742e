"""A clause has at most three literals. STAND is unit propagation and pure literals; COOL is an autarky."""

from checker import Paper

GASARCH = Paper("Gasarch", "Algorithms for 3-SAT")
