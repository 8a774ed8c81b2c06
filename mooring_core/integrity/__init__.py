"""How safe is each line today, how long can it stay, and what should the next campaign do?"""

from mooring_core.integrity.analysis import IntegrityResult, analyse

__all__ = ["IntegrityResult", "analyse"]
