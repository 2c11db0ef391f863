"""Phrases that many messages share: a list of words, and a suggestion by spelling."""

from collections.abc import Iterable

from mdsl.text import Text

# In a symbol this short, such as psf or Sy, the case of each letter is part of the meaning.
_LONGEST_SYMBOL = 3
# A word of this length is still known with two slips in it.
_LONG_WORD = 7
_LONGEST_WORD = 80
_MOST_SUGGESTED = 3


def listing(words: Iterable[str], joint: str = "and") -> str:
    *head, last = [*words] or [""]
    return f"{', '.join(head)} {joint} {last}" if head else last


def suggestion(word: str, known: Iterable[str]) -> Text | str:
    """A "did you mean" for a near miss, or an empty string. Names that are equally near are all given."""
    names = nearest(word, known)
    return did_you_mean(word, names) if names else ""


def did_you_mean(typed: str, meant: Iterable[str], more: str = "") -> Text:
    """The question, and then `more`. An editor reads its values `typed` and `meant` to offer a fix."""
    meant = tuple(meant)
    return Text(
        "did you mean {names}?" + more, {"names": listing(meant, "or"), "typed": typed, "meant": meant}
    )


def nearest(word: str, known: Iterable[str]) -> list[str]:
    """The known names that `word` is most likely a slip for. A wrong guess is worse than none."""
    slips = {name: count for name in known if (count := _slips(word, name)) is not None}
    fewest = min(slips.values(), default=0)
    return [name for name, count in slips.items() if count == fewest][:_MOST_SUGGESTED]


def _slips(word: str, name: str) -> int | None:
    """How many slips of the hand turn `name` into `word`, or None if it is another word."""
    typed, meant = (each.casefold().replace("_", "") for each in (word, name))
    if typed == meant:
        return 0
    if max(len(word), len(name)) > _LONGEST_WORD:
        return None
    longer = max(len(typed), len(meant))
    if longer <= _LONGEST_SYMBOL:
        return 1 if typed[:1] == meant[:1] and _edit_distance(word, name) == 1 else None
    allowed = 2 if min(len(typed), len(meant)) >= _LONG_WORD else 1
    if abs(len(typed) - len(meant)) <= allowed and (count := _edit_distance(typed, meant)) <= allowed:
        return count
    is_cut_short = len(typed) > _LONGEST_SYMBOL and meant.startswith(typed)
    return allowed + 1 if is_cut_short else None


def _edit_distance(first: str, second: str) -> int:
    """The fewest letters to add, drop, change or swap with a neighbour."""
    rows = [list(range(len(second) + 1))]
    for i, letter in enumerate(first, 1):
        row = [i]
        for j, other in enumerate(second, 1):
            cost = min(row[-1] + 1, rows[-1][j] + 1, rows[-1][j - 1] + (letter != other))
            if i > 1 and j > 1 and letter == second[j - 2] and other == first[i - 2]:
                cost = min(cost, rows[-2][j - 2] + 1)
            row.append(cost)
        rows = [rows[-1], row]
    return rows[-1][-1]
