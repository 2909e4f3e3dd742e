"""Charts as SVG text, drawn small enough to read at the width of a phone."""

import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import combinations
from typing import Any

Points = Sequence[tuple[Any, Any]]

_STYLE: Any = {
    "svg.hashsalt": "checker",  # So that the same data give the same file.
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}
_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#555555", "#e69f00"]  # Safe for colour blindness.
_MARKERS = "osD^vP"


@contextmanager
def _canvas(out: io.StringIO, height: float = 3.2, width: float = 4.6) -> Iterator[Any]:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context(_STYLE):
        figure = Figure((width, height), layout="constrained")
        yield figure.subplots()
        figure.savefig(out, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))


def bars(title: str, labels: Sequence[str], series: Mapping[str, Sequence[float]], top: float | None) -> str:
    with _canvas(out := io.StringIO()) as axes:
        width = 0.8 / len(series)
        for at, (name, heights) in enumerate(series.items()):
            places = [x + width * (at + 0.5) - 0.4 for x in range(len(labels))]
            axes.bar_label(axes.bar(places, heights, width, label=name, color=_COLOURS[at]), fmt="%.3g")
        axes.set_xticks(range(len(labels)), labels, rotation=45 if len(labels) > 5 else 0)
        axes.set(title=title, ylim=(0, top and 1.1 * top))
        axes.legend()
    return out.getvalue()


def lines(series: Mapping[str, Points], quantity: str, dashed: Mapping[str, Points] | None = None) -> str:
    with _canvas(out := io.StringIO(), height=3.2 + 0.16 * len(series)) as axes:
        for at, (name, points) in enumerate(series.items()):
            axes.plot(
                *zip(*points, strict=True), label=name, color=_COLOURS[at], marker=_MARKERS[at], markersize=4
            )
            if dashed:
                axes.plot(*zip(*dashed[name], strict=True), color=_COLOURS[at], linestyle="--")
        axes.set(xlabel="variables", ylabel=quantity, yscale="log")
        axes.locator_params(axis="x", integer=True)
        axes.figure.legend(loc="outside lower left")
    return out.getvalue()


def intervals(spans: Mapping[str, tuple[Any, Any]], quantity: str) -> str:
    """The first is the one that the others are compared with."""
    with _canvas(out := io.StringIO(), height=0.8 + 0.18 * len(spans), width=5.4) as axes:
        lows, highs = zip(*spans.values(), strict=True)
        axes.axvspan(lows[0], highs[0], color=_COLOURS[1], alpha=0.15, linewidth=0)
        axes.hlines(list(spans), lows, highs, linewidth=4, colors=[_COLOURS[1]] + [_COLOURS[0]] * len(spans))
        axes.set(xlabel=quantity, xlim=(0, None), ylim=(len(spans), -1))
    return out.getvalue()


def graph(ends: Mapping[str, Sequence[int]]) -> str:
    """Each label joins all the vertices listed for it."""
    import networkx

    drawn = networkx.Graph()
    labels = {pair: label for label, vertices in ends.items() for pair in combinations(vertices, 2)}
    drawn.add_edges_from(labels)
    with _canvas(out := io.StringIO(), height=4.2) as axes:
        places = networkx.kamada_kawai_layout(drawn)
        networkx.draw(
            drawn,
            places,
            axes,
            with_labels=True,
            node_color=_COLOURS[0],
            font_color="white",
            font_size=9,
            edge_color="#777777",
        )
        networkx.draw_networkx_edge_labels(
            drawn, places, labels, ax=axes, font_size=7, label_pos=0.35, rotate=False
        )
    return out.getvalue()
