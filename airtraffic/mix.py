"""The mix of aircraft classes in some traffic."""

# The thesis's Figure 5.15. Its Appendix A swaps the last two shares.
DEFAULT_MIX = {"commercial": 0.37, "regional": 0.30, "general_aviation": 0.33}


def measured_mix(by_class: dict[str, float]) -> dict[str, float]:
    """Aircraft of unknown class are shared out by the default mix, as is a sky with none seen."""
    total, unknown = sum(by_class.values()), by_class.get("unknown", 0)
    if not total:
        return dict(DEFAULT_MIX)
    return {key: (by_class[key] + unknown * share) / total for key, share in DEFAULT_MIX.items()}
