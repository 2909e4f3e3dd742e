"""Load claims, hunt them with the archive, and hold each verdict against what was expected."""
