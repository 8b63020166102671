"""Counts and shares as they stand in a sentence."""


def counted(count: int, noun: str) -> str:
    """'1 line', or '1,200 lines'."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def format_share(share: float, decimals: int = 1) -> str:
    """0.125 -> '12.5 %'."""
    return f"{100 * share:.{decimals}f} %"
