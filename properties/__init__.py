"""The claims of five papers on 3-SAT, a folder an author. A claim's id is its module and function."""
