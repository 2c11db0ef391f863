"""Formats that are recognised but not read, and what to export in their place."""

from collections.abc import Callable

from mdsl.plugin import Reader, ReadError, ResultFile, Results
from mdsl_readers.calculix_frd import is_binary_frd
from mdsl_readers.listings import holding

_AS_CSV = (
    "export the six components of stress from your post-processor as CSV, headed sx, sy, sz, txy, tyz and tzx"
)
_FROM_PARAVIEW = "open it in ParaView, apply Merge Blocks, and save it as .vtu or .csv"


def _refusing(name: str, recognises: Callable[[str], bool], help: str) -> Reader:
    def read(_: ResultFile) -> Results:
        raise ReadError(f"it is {name}, which is not read", help=help)

    return Reader(name, lambda headings: {}, recognises, read)


READERS = (
    _refusing(
        "a Nastran listing (.f06)",
        holding(
            r"^1.*(?i:NASTRAN).*PAGE +\d+|N A S T R A N|^ +S T R E S S E S   I N   "
            r"|^ +Welcome to .*(?i:Nastran)"
        ),
        _AS_CSV,
    ),
    _refusing("a Nastran punch file", holding(r"^\$TITLE   =.*\n\$SUBTITLE="), _AS_CSV),
    _refusing("a Nastran .op2 file", holding(r"(?s)\A.{0,3}\x04\x00.{0,200}NASTRAN FORT TAPE"), _AS_CSV),
    _refusing(
        "a binary CalculiX .frd file",
        is_binary_frd,
        "use *EL FILE and *NODE FILE in place of *ELEMENT OUTPUT and *NODE OUTPUT",
    ),
    _refusing(
        "Abaqus's printed output (.dat)",
        holding(r"^ +Abaqus \S+.* Date \d+-\w+-\d+ +Time "),
        "in Abaqus/CAE, write the variable S with Report > Field Output",
    ),
    _refusing(
        "an input deck for Abaqus or CalculiX",
        holding(r"(?i)^\*NODE\b.*\n *\d+ *,"),
        "run the job, and give its results: an Abaqus report, or CalculiX's .frd or .dat",
    ),
    _refusing("a legacy VTK file", holding(r"\A# vtk DataFile"), _FROM_PARAVIEW),
    _refusing(
        "a VTK file of another type than .vtu",
        holding(r"""<VTKFile[^>]*type=["'](?!Unstr)"""),
        _FROM_PARAVIEW,
    ),
    _refusing(
        "an HDF5 or NetCDF file, such as MED or Exodus",
        holding(r"\A(?:.HDF\r?\n|CDF[\x01\x02\x05])"),
        _FROM_PARAVIEW,
    ),
)
