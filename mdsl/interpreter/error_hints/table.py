"""The habits, in the order in which they are tried."""

from mdsl.interpreter.error_hints import arguments, engineering, functions, notation, programming

# Comments come first, since their words are prose that any other pattern might match.
HABITS = (
    *notation.COMMENTS,
    *programming.HABITS,
    *engineering.HABITS,
    *functions.HABITS,
    *arguments.HABITS,
    *notation.HABITS,
    *arguments.LAST_RESORT,
)
