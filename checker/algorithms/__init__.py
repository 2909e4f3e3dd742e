"""The papers' algorithms, one a file. They know nothing of claims."""
