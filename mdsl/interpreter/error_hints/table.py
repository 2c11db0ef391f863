"""The hints, in the order in which they are tried."""

from mdsl.interpreter.error_hints import arguments, engineering, functions, notation, programming

# Comments come first, since their words are prose that any other pattern might match.
HINTS = (
    *notation.COMMENTS,
    *programming.HINTS,
    *engineering.HINTS,
    *functions.HINTS,
    *arguments.HINTS,
    *notation.HINTS,
    *arguments.LAST_RESORT,
)
