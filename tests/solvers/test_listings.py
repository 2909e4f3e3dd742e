"""Options are read from a solver's own listing."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checker.solvers.listings import options_in
from checker.solvers.options import parse_options


@pytest.mark.parametrize(
    ("listing", "settings", "is_preferred"),
    [
        ("sweepint 1 5000 2147483647", "--sweepint=1,2,10", True),
        ("mode 0 1 2", "--mode=0,2", False),
        ("  --tidyint=10..2e9   when to tidy [3e2]", "--tidyint=10", True),
        ("  --gap=1...   the interval between two passes [100]", "--gap=1,2,10", True),
        ("  --bold=<bool>  try harder [false]", "--bold=1", True),
        ("  --sort=bool    sort the clauses [true]", "--sort=0", False),
        ("  -deep, -no-deep   (default: on)\n\n        Go deep", "-no-deep", False),
        ("  -first  = <int32>  [   1 .. imax] (default: 100)", "-first=1,2,10", True),
        ("  -decay  = <double> (   0 ..    1) (default: 0.5)", "-decay=0.25,0.75", False),
        ("  -g [ --gates ] arg (=0)   Find gates", "--gates 1", False),
        ("  --order {old,new}  which goes first", "--order old,new", False),
        ("  --reduce-every N\n          conflicts to wait (default: 50)", "--reduce-every 1,2,10", True),
        ("  --plain   no tricks", "--plain", False),
    ],
)
def test_each_style_of_listing_is_read(listing, settings, is_preferred):
    (option,) = options_in(f"usage: solver FILE\n\n{listing}\n")
    assert option == (parse_options([settings])[0].settings, is_preferred)


@pytest.mark.parametrize(
    "line",
    [
        "  -dimacs = <string>",
        "  --proof=<file>   where it goes",
        "  --core PATH   the core [1]",
        "  --dot arg (=0)   Put the gates\n          in a file",
        "  --trace   write each step",
        "  --threads=1..64  how many [1]",
        "  -cpu-lim = <int32> [ 0 .. imax] (default: 2147483647)",
        "  --size N   of a batch (default: 7)",
    ],
)
def test_paths_output_limits_and_unknown_ranges_are_left_out(line):
    assert options_in(line) == []


WORDS = "-|--|a|int|=|..|...|0|1|9e99|-inf|imax|[|]|(|)|<|>|{|}|,|default:|bool| |  |\n"


@given(st.lists(st.sampled_from(WORDS.split("|"))))
def test_any_listing_gives_settings_that_replay_can_be_given(words):
    for option in options_in("  --" + "".join(words)):
        assert all(parse_options([setting])[0].settings == (setting,) for setting in option.settings)
