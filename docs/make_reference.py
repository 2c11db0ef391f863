"""Writes reference.md from the declarations: python docs/make_reference.py"""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from mdsl.calculation.parameters import Parameter
from mdsl.interpreter.loading import installed
from mdsl.output.manual import parameter_row, topics


def lines() -> Iterator[str]:
    yield "# Reference\n\nMade from the declarations by `docs/make_reference.py`, as `mdsl help` is."
    listed: dict[str, tuple[Parameter, ...]] = {}
    for group, members in groupby(topics(installed()), key=lambda topic: topic.group):
        yield f"\n## {group}"
        for _, usage, declared in members:
            also = f" Also: {', '.join(declared.aliases)}." if declared.aliases else ""
            yield f"\n### `{usage}`\n\n{declared.help}{also}"
            if declared.formula:
                yield f"\n    {declared.formula}"
            own, same = list(declared.parameters), ""
            for name, others in listed.items():
                if len(others) > 8 and all(any(each is mine for mine in own) for each in others):
                    own, same = [each for each in own if all(each is not other for other in others)], name
                    yield f"\nIt takes the arguments of `{name}`{', and:' if own else '.'}"
            if not same:
                listed[declared.name] = declared.parameters
            if own:
                yield "\n| Argument | Takes | Meaning |\n|---|---|---|"
            for name, takes, meaning in map(parameter_row, own):
                yield f"| `{name}` | {takes.replace('|', ', ')} | {meaning} |"
            yield f"\n```mdsl\n{declared.example}\n```"


def text() -> str:
    return "\n".join(lines()) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("reference.md").write_text(text(), "utf-8")
