"""The cross-sections that come with mdsl."""

from mdsl.plugin import SectionType, hookimpl
from mdsl_sections.box import BOX
from mdsl_sections.curved import ELLIPSE, ROUND, TUBE
from mdsl_sections.flanged import CHANNEL, IBEAM, TEE
from mdsl_sections.rect import RECT


@hookimpl
def mdsl_sections() -> list[SectionType]:
    return [ROUND, TUBE, RECT, BOX, ELLIPSE, IBEAM, CHANNEL, TEE]
