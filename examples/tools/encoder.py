"""An encoder on trial. Add --fixed to the command, and its planted fault is gone."""

from checker import Graph, claim, graphs, is_satisfiable, numbers, run_program

COMMAND = "python3 -S programs/encode_colouring.py"


@claim("the encoder's manual", over=graphs().having(colours=numbers(2, 4)))
def encodes_colouring(graph: Graph, colours: int) -> bool:
    """The formula that the encoder prints is satisfiable exactly if the graph has such a colouring."""
    encoded = run_program(f"{COMMAND} {colours}", graph, stdin=True).formula()
    return is_satisfiable(encoded) == bool(graph.colouring(colours))
