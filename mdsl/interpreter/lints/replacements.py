"""Finding a statement about the part that is replaced too soon, or that outlives its file's next run."""

import os
from collections.abc import Container, Iterator, Sequence

from mdsl.errors import Diagnostic, Span, warning
from mdsl.language import tree
from mdsl.parts.description import Declaration, PartDescription
from mdsl.wording import listing


def lost_declarations(
    before: PartDescription, after: PartDescription, unexamined: Container[Span]
) -> Iterator[Diagnostic]:
    """A warning for each that looks meant to be added to. Giving the same arguments anew is a correction."""
    for group in ("sections", "material", "states", "loads"):
        old, new = getattr(before, group), getattr(after, group)
        if old is new:
            continue
        added = [each for each in new if all(each is not other for other in old)]
        for gone in (each for each in old if all(each is not other for other in new)):
            successor = next((each for each in added if group != "loads" or each.name == gone.name), None)
            if successor and gone.span in unexamined and (loss := _loss(group, gone, successor)):
                yield warning("statement-replaced", *loss, successor.span)


def left_by_earlier_run(part: PartDescription, scripts: Sequence[tree.Script]) -> Iterator[Diagnostic]:
    """A warning if a file was loaded twice, and the part still has something from the first time."""
    if len(scripts) < 2:
        return
    paths = {
        name: os.path.realpath(name)
        for name in {each.source.name for each in scripts}
        if os.path.isfile(name)
    }
    files = [each.source for each in scripts if each.source.name in paths]
    latest = {paths[each.name]: each for each in files}
    earlier = [each for each in files if latest[paths[each.name]] is not each]
    for declaration in part.declarations():
        source = declaration.span.source
        if any(source is each for each in earlier):
            message = f"the part still has the {declaration.command} from an earlier run of {source.name}"
            help = "write :reset before you load a file again, or begin the file with part"
            yield warning("left-from-earlier-run", message, help, declaration.span)
            return


def _loss(group: str, gone: Declaration, successor: Declaration) -> tuple[str, str] | None:
    replaces = f"this replaces the {gone.command} of line {gone.span.line} before anything is asked of it"
    if group == "sections":
        both_long = "length" in gone.arguments and "length" in successor.arguments
        stepped = both_long and gone.span.text != successor.span.text
        return (replaces, "to add a segment, write step") if stepped else None
    if group == "loads":
        renamed = gone.arguments.keys() != successor.arguments.keys()
        return (replaces, f"both set {gone.name}; to add them, give their sum") if renamed else None
    lost = [name for name in gone.arguments if name not in successor.arguments]
    lost += [f'"{gone.name}"'] if gone.name and not successor.name else []
    if lost and not successor.name:
        return f"{replaces}, so {listing(lost)} is lost", f"give it all in one {gone.command}"
    if lost:
        return f"{replaces}, so {listing(lost)} is lost", f'write material "{successor.name}", {lost[0]}=...'
    return None
