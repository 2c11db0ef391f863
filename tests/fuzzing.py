"""Random scripts, from the grammar and by mutating the examples.

python tests/fuzzing.py SECONDS [SEED]    runs for that long, and prints each kind of fault once
"""

import io
import json
import random
import re
import sys
import time
import traceback
import warnings

import mdsl
from helpers import EXAMPLES
from mdsl.calculation.functions import BUILT_IN_FUNCTIONS
from mdsl.checks.arguments import parameters_for
from mdsl.interpreter.loading import installed
from mdsl.language.vocabulary import COMMON_NAMES
from mdsl.output import json_form
from mdsl.output.terminal import Terminal
from mdsl.plugin import Theory
from mdsl.state.run import record

TEXTS = [re.sub(r"#.*", "", path.read_text("utf-8")) for path in EXAMPLES]
LINES = [line for text in TEXTS for line in text.splitlines() if line.strip()]
NUMBERS = [
    "0",
    "1",
    "2",
    "3",
    "10",
    "25",
    "40",
    "300",
    "0.5",
    ".1",
    "-1",
    "-20",
    "1e-9",
    "1e12",
    "1e-29",
    "1e29",
    "1e300",
    "1/16",
    "1 1/4",
]
JUNK = [*"()?,;=.\"'^*/-+#\n²°·−¾%\\\x00é", "->", "**", "pi", " ", "in", "balance", "a.n", "<="]


def expression(rng, depth=0):
    def inner():
        return expression(rng, depth + 1)

    forms = [
        lambda: rng.choice(NUMBERS),
        lambda: f"{rng.choice(NUMBERS)} {rng.choice(COMMON_NAMES)}{rng.choice(['', '', '^2', '/s', '^0.5'])}",
        lambda: rng.choice(["a", "b", "pi", "a.n", "a.s1", "a.A.Fy", "b.x", "row"]),
        lambda: f"{inner()} {rng.choice('+-*/^')} {inner()}",
        lambda: f"-({inner()})",
        lambda: (
            f"{rng.choice(list(BUILT_IN_FUNCTIONS))}({', '.join(inner() for _ in range(rng.randint(1, 2)))})"
        ),
    ]
    return rng.choice(forms[: 3 if depth > 3 else None])()


def argument(rng, parameter):
    if parameter.words and (not parameter.kinds or rng.random() < 0.6):
        return rng.choice(parameter.words)
    if rng.random() < 0.06:
        return rng.choice(["?", expression(rng)])
    number = rng.choice(NUMBERS if rng.random() < 0.15 else NUMBERS[1:9])
    return f"{number} {rng.choice(parameter.kinds).si}" + (" * row" if rng.random() < 0.1 else "")


def statement(rng, name=None):
    if name is None and rng.random() < 0.2:
        target = rng.choice(["", "", f" -> {rng.choice(COMMON_NAMES)}"])
        return rng.choice(
            [
                f"{rng.choice(['a = ', 'b = ', 'print ', ''])}{expression(rng)}{target}",
                f"assert {expression(rng)} < {expression(rng)}",
                "b = ? mm",
            ]
        )
    command, catalog, word = (
        installed().commands.find(name or rng.choice(installed().commands.names)),
        installed(),
        "",
    )
    parameters = command.parameters
    if command.name in ("check", "solve"):
        rule = rng.choice(list(catalog.rules))
        word, parameters = (
            "all" if isinstance(rule, Theory) and rng.random() < 0.1 else rule.name,
            parameters_for(rule),
        )
        parameters = (*parameters, *command.parameters[-1:]) if command.name == "solve" else parameters
    elif command.name in ("section", "notch"):
        kind = rng.choice(list(catalog.sections if command.name == "section" else catalog.notches))
        word, parameters = (
            kind.name,
            (*kind.parameters, *parameters)
            if command.name == "section"
            else command.parameters_for(kind.name, catalog),
        )
    elif command.name == "material":
        word = f'"{rng.choice(list(catalog.materials)).name}"'
    chosen = [each for each in parameters if each.required or rng.random() < 1.3 / (len(parameters) + 1)]
    keep = "a = " if command.gives_result and rng.random() < 0.5 else ""
    return f"{keep}{command.name} {word} " + ", ".join(
        f"{each.name}={argument(rng, each)}" for each in chosen
    )


def mutated(rng):
    text = rng.choice(TEXTS)
    for _ in range(rng.randint(1, 2)):
        lines, spot = text.splitlines() or [""], rng.randrange(len(text) + 1)
        numbers = list(re.finditer(r"(?<![\w.^])[\d.]+", text))
        match rng.randrange(6):
            case 0:
                text = text[:spot] + rng.choice(JUNK) + text[spot + rng.randint(0, 3) :]
            case 1 | 2 if numbers:
                number = rng.choice(numbers)
                text = (
                    text[: number.start()]
                    + rng.choice([*NUMBERS, *[f"row*{number[0]}"] * 8])
                    + text[number.end() :]
                )
            case _:
                at = rng.randrange(len(lines))
                lines[at : at + rng.randint(0, 1)] = [rng.choice([rng.choice(LINES), statement(rng), ""])]
                text = "\n".join(lines)
    return (
        text + "\n" + statement(rng, rng.choice(["check", "principal", "deflection"])) * (rng.random() < 0.3)
    )


def generated(rng):
    """Statements are kept only if they run, so that scripts get as far as the mechanics."""
    text = ""
    for name in [
        "material",
        rng.choice(["shaft", "section"]),
        *[None] * rng.randint(1, 7),
        "load",
        "check",
        "solve",
    ]:
        for _ in range(4):
            line = statement(rng, name)
            try:
                mdsl.run(f"row = 1\n{text}{line}\nrow")
            except mdsl.MdslError:
                continue
            except Exception:
                return text + line
            text += line + "\n"
            break
    return text


def exercise(seed, report=False):
    """Whether the script ran to its end. Anything but an error of mdsl's own is raised."""
    rng = random.Random(seed)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        text = "row = 1\n" + (generated if seed % 4 == 0 else mutated)(rng)
        try:
            rows = mdsl.run(text, row=[1, 0.5, 2]) if "row*" in text or "* row" in text else None
            assert rows is None or "nan" not in repr(rows).split()
            run, shown = mdsl.run(text), io.StringIO()
            json.dumps(json_form.document(run), allow_nan=False)
            Terminal(shown).entries(record(run).entries, steps=True)
            assert not re.search(r"\bnan\b", shown.getvalue())
            assert not report or run._repr_html_()
        except mdsl.MdslError as error:
            if isinstance(error, mdsl.PluginError) or not error.diagnostic.line:
                raise AssertionError(f"{error}\n{text}") from error
            return False
        except Exception as error:
            error.add_note(text)
            raise
    return True


if __name__ == "__main__":
    seconds, seed = float(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 0
    first, finished, seen, deadline = seed, 0, set(), time.monotonic() + seconds
    while (began := time.monotonic()) < deadline:
        try:
            finished += exercise(seed, report=seed % 23 == 0)
        except Exception as error:
            cause = error
            while cause.__cause__:
                cause = cause.__cause__
            place = traceback.extract_tb(cause.__traceback__)[-3:]
            if (key := str(place[-1]) + str(cause)[:30]) not in seen:
                seen.add(key)
                print(
                    "--- seed "
                    f"{seed}\n{''.join(traceback.format_list(place))}{''.join(traceback.format_exception_only(error))}",
                    flush=True,
                )
        if time.monotonic() - began > 20:
            print(f"--- seed {seed} is slow", flush=True)
        seed += 1
    print(f"{seed - first} scripts, {finished} ran to their end, {len(seen)} kinds of fault")
