"""Other people's solvers, as commands or as functions."""
