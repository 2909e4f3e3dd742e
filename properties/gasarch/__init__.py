"""Lecture slides on exact algorithms for 3-SAT."""

from checker import Paper

GASARCH = Paper(
    "Gasarch",
    "Algorithms for 3-SAT",
    name="gasarch",
    about="These lecture slides present known exponential-time algorithms for 3-SAT: branching on a clause "
    "(Recursive-7 and Recursive-3), and searching Hamming balls. They do not claim P = NP.",
    readings="A clause has at most three literals. STAND, the slides' simplification, sets unit clauses and pure "
    "literals. Our copy is scanned text, so a misprint may be the scanner's.",
    main_results=[
        "branching.seven_way_is_correct",
        "branching.three_way_is_correct",
        "branching.leaf_bounds",
        "hamming.two_ball_solver_is_correct",
        "hamming.randomised_solver_error",
        "hamming.last_slide_cost",
    ],
    not_tested={
        "T(n) = O(T(n)), as printed in our copy.": "It is true of any function, so no check could fail. We test it "
        "with T′ on the right.",
        "The closing tips on which clause to pick make the algorithms faster in practice.": "That names no "
        "formulas and no measure, so no case could refute it. We test that the algorithms stay correct.",
    },
)
