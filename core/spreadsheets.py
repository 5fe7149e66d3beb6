"""Writing users' text where a spreadsheet will open it."""


def inert(text: str) -> str:
    """Keep a cell of CSV from being run as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
