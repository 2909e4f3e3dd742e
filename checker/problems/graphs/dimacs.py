"""A graph in the formats of the DIMACS challenges on cliques and colourings, as text or in binary."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import IO

import numpy as np

from checker.errors import InputError, excerpt
from checker.problems.cnf.dimacs import Warn
from checker.problems.graphs.graph import Graph
from checker.problems.graphs.limits import MAX_EDGES, check_counts
from checker.problems.typography import plain_line
from checker.words import counted

BINARY_START = re.compile(rb"[0-9]{1,7}\r?\n[cp]")
"""The length of the preamble, and then the start of that."""

_COMMENT = re.compile(r"[c#%]|//|```", re.IGNORECASE)
_END = r"(?:\s+(?:c(?:\s|$)|#|%|//).*)?"
_HEADER = re.compile(rf"p\s+(?![a-z]*cnf)[a-z]+\s+([0-9]{{1,30}})\s+([0-9]{{1,30}}){_END}", re.IGNORECASE)
_EDGE = re.compile(
    rf"e\s+([0-9]{{1,30}})\s+([0-9]{{1,30}})(\s+[-+]?[0-9.]+(?:e[-+]?[0-9]+)?)?{_END}", re.IGNORECASE
)
_GRAPH_LINE = re.compile(r"p\s+\w+\s+[0-9]|[enf]\s+[0-9]", re.IGNORECASE)
_EXTRA = re.compile(r"[nfv]\s+[-+.0-9][-+.0-9e\s]*|d\s+[0-9]+\s+\w+|x\s+\w+\s+\S+")
_EXTRA_NAMES = {
    "n": "vertex weight",
    "f": "fixed colouring",
    "d": "geometry line",
    "v": "vertex position",
    "x": "parameter",
}


def parse_text(lines: Iterable[str], name: str, warn: Warn) -> Graph:
    """Read `p edge VERTICES EDGES`, and then `e A B` for each edge. Raises InputError, naming the line."""
    parser = _Parser(name)
    parser.take_lines(lines, first=1)
    graph = parser.graph()
    if not parser.has_announced(graph):
        if parser.listed < parser.announced:
            raise InputError(f"{parser.header_place}: {parser.miscount()}, so it may be cut short")
        warn(f"{parser.header_place}: {parser.miscount()}")
    parser.report(warn)
    return graph


def write_text(graph: Graph) -> str:
    """Write the text format. An edge's weight comes last on its line, and a directed edge goes from A to B."""
    lines = [f"p edge {graph.vertices} {len(graph.edges)}"]
    for at, (a, b) in enumerate(graph.edges):
        weight = "" if graph.edge_weights is None else f" {graph.edge_weights[at]}"
        lines.append(f"e {a} {b}{weight}")
    return "\n".join(lines) + "\n"


def parse_binary(stream: IO[bytes], name: str, warn: Warn) -> Graph:
    """Read the length of a preamble, that text, and the lower triangle of the matrix, with each row in whole bytes."""
    length = int(stream.readline())
    preamble, parser = stream.read(length), _Parser(name)
    # Some published files overstate the length. The matrix starts with a byte that no text starts a line with.
    text = re.split(rb"(?<=\n)(?=[\0\x80])", preamble, maxsplit=1)[0]
    parser.take_lines(text.decode(errors="surrogateescape").split("\n"), first=2)
    parser.check_has_header()
    read_ahead = preamble[len(text) :]
    for vertex in range(1, parser.vertices + 1):
        size = (vertex + 7) // 8
        row, read_ahead = read_ahead[:size], read_ahead[size:]
        row += stream.read(size - len(row))
        if len(row) < size:
            raise InputError(f"{name}: the file is cut short, in the row of vertex {vertex:,}")
        parser.take_row(vertex, row)
    if (read_ahead + stream.read(8)).strip(b"\r\n"):
        raise InputError(f"{name}: data follows the matrix; was the file copied as text?")
    graph = parser.graph()
    if not parser.has_announced(
        graph
    ):  # The matrix is whole. The header often counts edges that were repeated.
        warn(f"{parser.header_place}: {parser.miscount()}")
    parser.report(warn)
    return graph


class _Parser:
    """Collects the edges, and counts what a simple graph has no place for."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.header_place = ""
        self.vertices = self.announced = self.listed = 0
        self.edges: list[tuple[int, int]] = []
        self.dropped = Counter[str]()
        self.title: InputError | None = None  # Forgiven only if a header follows.

    def take_lines(self, lines: Iterable[str], first: int) -> None:
        for line, written in enumerate(lines, first):
            text = plain_line(written)
            if not text or _COMMENT.match(text):
                continue
            if self.header_place:
                self._take_body(line, text)
            else:
                self._take_header(line, text)

    def take_row(self, vertex: int, row: bytes) -> None:
        """Take the edges from a vertex to those before it."""
        if not row.strip(b"\0"):
            return
        others = (np.flatnonzero(np.unpackbits(np.frombuffer(row, np.uint8))) + 1).tolist()
        if others[-1] > vertex:
            raise InputError(
                f"{self.name}: the row of vertex {vertex:,} is damaged: it runs past the diagonal"
            )
        for other in others:
            self._take_edge(other, vertex)

    def check_has_header(self) -> None:
        if not self.header_place:
            raise self.title or InputError(f"{self.name}: it has no line `p edge VERTICES EDGES`")

    def graph(self) -> Graph:
        self.check_has_header()
        return Graph(self.vertices, self.edges)

    def has_announced(self, graph: Graph) -> bool:
        """Published files count each edge once or twice, list it once or twice, and may not count loops."""
        return self.announced in (self.listed, len(self.edges), len(graph.edges), 2 * len(graph.edges))

    def miscount(self) -> str:
        return f"it announces {counted(self.announced, 'edge')}, and lists {self.listed:,}"

    def report(self, warn: Warn) -> None:
        """Warn of all that was passed over."""
        if self.title:
            warn(f"{self.header_place}: ignored the text above the header")
        if self.dropped:
            what = ", ".join(counted(number, kind) for kind, number in self.dropped.items())
            warn(f"{self.name}: read as a simple graph, without its {what}")

    def _take_header(self, line: int, text: str) -> None:
        if header := _HEADER.fullmatch(text):
            self.header_place = f"{self.name}, line {line}"
            self.vertices, self.announced = int(header[1]), int(header[2])
            check_counts(self.vertices, self.announced, self.header_place)
            return
        refusal = self._refusal(line, f"expected `p edge VERTICES EDGES`, and found {excerpt(text)}")
        if _GRAPH_LINE.match(text):
            raise refusal
        self.title = self.title or refusal

    def _take_body(self, line: int, text: str) -> None:
        if edge := _EDGE.fullmatch(text):
            a, b = int(edge[1]), int(edge[2])
            if not (1 <= a <= self.vertices and 1 <= b <= self.vertices):
                raise self._refusal(line, f"an edge must join two of the vertices 1 to {self.vertices}")
            if edge[3]:
                self.dropped["edge weight"] += 1
            self._take_edge(a, b)
        elif _EXTRA.fullmatch(text):
            self.dropped[_EXTRA_NAMES[text[0]]] += 1
        else:
            raise self._refusal(line, f"expected `e A B`, and found {excerpt(text)}")

    def _take_edge(self, a: int, b: int) -> None:
        self.listed += 1
        if self.listed > MAX_EDGES:
            check_counts(self.vertices, self.listed, self.name)
        if a == b:
            self.dropped["loop"] += 1
        else:
            self.edges.append((a, b))

    def _refusal(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {cause}")
