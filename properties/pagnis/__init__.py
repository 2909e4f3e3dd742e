"""A greedy heuristic for 3-SAT."""

from checker import Paper

PAGNIS = Paper(
    "Pagnis",
    "Potential Polynomial Time Algorithm For 3-SAT",
    name="pagnis",
    about="It gives a greedy heuristic for 3-SAT, once in prose and once in pseudocode, and motivates it by greedoids "
    "(families of sets that generalise matroids). It says itself that the heuristic does not solve every formula, so "
    "it does not claim P = NP.",
    readings="A clause has exactly three distinct variables. The prose and the pseudocode are different algorithms.",
    main_results=[
        "greedy.never_false_positive",
        "greedy.total_cost",
        "greedoid.augmentation",
        "greedy.is_complete",
    ],
    not_tested={
        "The definition of NP, which leaves out the problems that have polynomial algorithms.": "There is nothing to "
        "compute. The usual definition includes P, and the algorithm does not rely on either.",
        "The comparison with WalkSAT.": "Only the abstract mentions it, with no instances, settings or figures.",
        "The comparison with MiniSat.": "Its six instances are not named.",
    },
)
