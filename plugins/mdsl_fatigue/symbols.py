"""How a report typesets the symbols in the steps of fatigue, and what it says they stand for."""

from mdsl.plugin import PART_MEANINGS

SYMBOLS = {
    "sa": "sigma_a",
    "sm": "sigma_m",
    "ta": "tau_a",
    "tm": "tau_m",
    "alternating": "sigma'_a",
    "mean": "sigma'_m",
    "peak": "sigma'_max",
    "at_high": "sigma'_high",
    "at_low": "sigma'_low",
    "Srev": "S_rev",
    "Se0": "S'_e",
    "S3": "S_1000",
    "TC": "T_C",
    "TF": "T_F",
    "kax": "k_ax",
    "inch": "in",
}
FATIGUE_MEANINGS = {
    **PART_MEANINGS,
    **{
        f"{load}{end}": f"{PART_MEANINGS[load]}, {which}"
        for load in ("P", "T", "M", "My", "Mz")
        for end, which in (
            ("a", "amplitude"),
            ("m", "mean"),
            ("1", "at end 1 of the swing"),
            ("2", "at end 2 of the swing"),
        )
    },
    "Se": "endurance limit",
    "peak": "largest von Mises stress of the cycle",
    "r": "root radius of the notch",
    "S": "tensile strength in MPa, within the range of the fit",
    "ffit": "fitted fatigue strength fraction",
    "f": "fraction of the tensile strength that lasts 1000 cycles",
    "a": "coefficient of the S-N line",
    "b": "exponent of the S-N line",
    "alternating": "von Mises amplitude at that place",
    "mean": "von Mises mean stress at that place",
    "repeats": "number of times that the duty is run",
    "limit": "damage at failure",
    "damage": "sum of the damage",
}
