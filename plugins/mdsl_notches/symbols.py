"""How a report typesets the symbols in these notches' steps, and what it says they stand for."""

SYMBOLS = {"Kfit": "K_fit", "KNorton": "K_Norton"}
MEANINGS = {
    "D": "larger size",
    "d": "smaller size",
    "r": "root radius",
    "y": "depth over root radius",
    "x": "relative depth",
    "Kleast": "least value that the factor may take",
    **{f"C{number}": "coefficient of the fit" for number in "1234"},
}
