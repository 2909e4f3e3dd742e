"""Claims, the searches that try them, shrinking and verdicts. It knows no paper."""
