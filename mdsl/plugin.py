"""All that a plugin may import. See docs/plugins.md."""

from mdsl.arrays import Condition, Floats, Indices, Mask, Numbers
from mdsl.calculation.functions import Function
from mdsl.calculation.parameters import Arguments, Parameter
from mdsl.calculation.refusals import among, pointing_at, refusal, require
from mdsl.calculation.rows import Rows, count_rows, is_zero, take
from mdsl.calculation.worksheet import Chart, Curve, Note, Working, is_trial
from mdsl.errors import Span
from mdsl.evaluation.parameter_values import CASES, SUPPORT, TEXT
from mdsl.mechanics.beams.beam_working import show_line, show_loads
from mdsl.mechanics.beams.columns import (
    buckling_length,
    column_inertia,
    column_length,
    has_only_resultants,
    largest_compression,
    twisting_load,
)
from mdsl.mechanics.beams.deflection import Elastic
from mdsl.mechanics.doubts.doubt import Assessment, Doubt, Estimate, turns_to_fail
from mdsl.mechanics.model.answer import Answer, Group, Margin, SafetyFactor, Table
from mdsl.mechanics.model.criterion import Criterion, LoadCase, Verdict, merge_fields
from mdsl.mechanics.model.cycle import Cycle
from mdsl.mechanics.model.figures import Envelope, MohrCircles, PartDiagram, SectionDiagram
from mdsl.mechanics.model.instants import Instants
from mdsl.mechanics.model.loading import Loading
from mdsl.mechanics.model.loads import DistributedLoad, PointLoad, Pressure, Resultants, Segment, Support
from mdsl.mechanics.model.material import Material, MaterialEntry
from mdsl.mechanics.model.meanings import PART_MEANINGS
from mdsl.mechanics.model.not_given import MissingProperty, not_given, unless_missing
from mdsl.mechanics.model.notch import Concentration, Factors, Notch, NotchType
from mdsl.mechanics.model.outline_section import Boundary, outline_properties
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.model.section import Outline, Points, Properties, Section, SectionType, Wall
from mdsl.mechanics.model.segments import is_step
from mdsl.mechanics.numerics.tolerances import SAME_SIZE
from mdsl.mechanics.stress.outline_search import point_of_largest
from mdsl.mechanics.stress.places import places_table
from mdsl.mechanics.stress.point_stress import lame
from mdsl.mechanics.stress.station import CriticalSection, Site, Station
from mdsl.mechanics.stress.tensor import Stress
from mdsl.mechanics.stress.theory import Theory
from mdsl.mechanics.stress.worst_point import torsion_modulus
from mdsl.mechanics.stress.worst_section import CriticalSectionSearch
from mdsl.plugin_system.command import Command, Context, Extension, any_of, one_of
from mdsl.plugin_system.hooks import Hooks, hookimpl
from mdsl.plugin_system.lookups import Entries, Entry, Lookup
from mdsl.plugin_system.readers import Mesh, Reader, ReadError, ResultBlock, ResultFile, Results
from mdsl.text import Text
from mdsl.units.kinds import (
    ACCELERATION,
    ANGLE,
    AREA,
    BENDING_STIFFNESS,
    DENSITY,
    ENERGY,
    FORCE,
    IN_KELVIN,
    LENGTH,
    LINE_LOAD,
    MASS,
    MASS_PER_LENGTH,
    MOMENT,
    MOMENT_OF_INERTIA,
    NUMBER,
    PERCENT,
    POWER,
    RATE,
    SECOND_MOMENT,
    SPEED,
    STRESS,
    TEMPERATURE,
    TEMPERATURE_DIFFERENCE,
    TIME,
    TWIST_RATE,
    VELOCITY,
    VOLUME,
    WEIGHT_PER_VOLUME,
    Kind,
)
from mdsl.units.registry import Q, Quantity, si
from mdsl.wording import listing

# The names that these had in release 1.
Survey, Place = CriticalSectionSearch, CriticalSection

__all__ = [
    "ACCELERATION",
    "ANGLE",
    "AREA",
    "BENDING_STIFFNESS",
    "CASES",
    "DENSITY",
    "ENERGY",
    "FORCE",
    "IN_KELVIN",
    "LENGTH",
    "LINE_LOAD",
    "MASS",
    "MASS_PER_LENGTH",
    "MOMENT",
    "MOMENT_OF_INERTIA",
    "NUMBER",
    "PART_MEANINGS",
    "PERCENT",
    "POWER",
    "RATE",
    "SAME_SIZE",
    "SECOND_MOMENT",
    "SPEED",
    "STRESS",
    "SUPPORT",
    "TEMPERATURE",
    "TEMPERATURE_DIFFERENCE",
    "TEXT",
    "TIME",
    "TWIST_RATE",
    "VELOCITY",
    "VOLUME",
    "WEIGHT_PER_VOLUME",
    "Answer",
    "Arguments",
    "Assessment",
    "Boundary",
    "Chart",
    "Command",
    "Concentration",
    "Condition",
    "Context",
    "Criterion",
    "CriticalSection",
    "CriticalSectionSearch",
    "Curve",
    "Cycle",
    "DistributedLoad",
    "Doubt",
    "Elastic",
    "Entries",
    "Entry",
    "Envelope",
    "Estimate",
    "Extension",
    "Factors",
    "Floats",
    "Function",
    "Group",
    "Hooks",
    "Indices",
    "Instants",
    "Kind",
    "LoadCase",
    "Loading",
    "Lookup",
    "Margin",
    "Mask",
    "Material",
    "MaterialEntry",
    "Mesh",
    "MissingProperty",
    "MohrCircles",
    "Notch",
    "NotchType",
    "Note",
    "Numbers",
    "Outline",
    "Parameter",
    "Part",
    "PartDiagram",
    "Place",
    "PointLoad",
    "Points",
    "Pressure",
    "Properties",
    "Q",
    "Quantity",
    "ReadError",
    "Reader",
    "ResultBlock",
    "ResultFile",
    "Resultants",
    "Results",
    "Rows",
    "SafetyFactor",
    "Section",
    "SectionDiagram",
    "SectionType",
    "Segment",
    "Site",
    "Span",
    "Station",
    "Stress",
    "Support",
    "Survey",
    "Table",
    "Text",
    "Theory",
    "Verdict",
    "Wall",
    "Working",
    "among",
    "any_of",
    "buckling_length",
    "column_inertia",
    "column_length",
    "count_rows",
    "has_only_resultants",
    "hookimpl",
    "is_step",
    "is_trial",
    "is_zero",
    "lame",
    "largest_compression",
    "listing",
    "merge_fields",
    "not_given",
    "one_of",
    "outline_properties",
    "places_table",
    "point_of_largest",
    "pointing_at",
    "refusal",
    "require",
    "show_line",
    "show_loads",
    "si",
    "take",
    "torsion_modulus",
    "turns_to_fail",
    "twisting_load",
    "unless_missing",
]
