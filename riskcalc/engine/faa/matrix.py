"""Likelihoods (Table 11), severities (Figure 3) and the two risk matrices (Figure 4)."""

# Each with its name, and the least rate per flight hour that falls in it.
LIKELIHOODS = {
    "A": ("Frequent", 1e-3),
    "B": ("Probable", 1e-5),
    "C": ("Remote", 1e-7),
    "D": ("Extremely remote", 1e-9),
    "E": ("Extremely improbable", 0.0),
}
CATASTROPHIC = 1
SEVERITIES = {5: "Minimal", 4: "Minor", 3: "Major", 2: "Hazardous", 1: "Catastrophic"}
# What each severity means, in that order.
SCALES = {
    "air": (
        "kept well clear by a manoeuvre",
        "well clear lost by up to 25%",
        "well clear lost by more",
        "a near midair collision",
        "a midair collision",
    ),
    "ground": (
        "discomfort",
        "up to three people slightly hurt",
        "more people slightly hurt",
        "a serious injury",
        "a death",
    ),
    "infrastructure": (
        "damage under $500",
        "damage over $500",
        "an outage of under an hour",
        "an outage of 1 to 24 hours",
        "an outage of over 24 hours",
    ),
}
# A row for each likelihood, and in it a letter for each severity from 5 to 1. S is the split cell.
MATRICES = {
    "general_aviation": ("LMHHH", "LMMHH", "LLMMH", "LLLMS", "LLLLM"),
    "ato": ("LMHHH", "LMHHH", "LMMHH", "LLMMH", "LLLMS"),
}
_LEVELS = {"L": "low", "M": "medium", "H": "high"}


def likelihood(per_hour: float) -> str:
    return next(letter for letter, (_, least) in LIKELIHOODS.items() if per_hour >= least)


def ceiling_per_hour(letter: str) -> float:
    """The rate to stay under, for any likelihood but A."""
    return LIKELIHOODS[chr(ord(letter) - 1)][1]


def is_split(matrix: str, severity: int, letter: str) -> bool:
    return _cell(matrix, severity, letter) == "S"


def risk_level(matrix: str, severity: int, letter: str, has_single_point_failure: bool) -> str:
    split = "high" if has_single_point_failure else "medium"
    return _LEVELS.get(_cell(matrix, severity, letter), split)


def _cell(matrix: str, severity: int, letter: str) -> str:
    return MATRICES[matrix][list(LIKELIHOODS).index(letter)][5 - severity]
