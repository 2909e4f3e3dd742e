"""The `checker` command: one thin module for each subcommand."""
