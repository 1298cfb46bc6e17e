"""Which modes there are, and which to believe.

The peaks of one curve: scan → turning → significance → peaks, and scale_space over many curves.
Its highest-density region is in region.
The modes of the data: extent → rung → ladder → summit → groups → own_curves, and the dip test.
"""

from .peaks import Mode, Peaks, find_peaks
from .scan import TooManyPeaks

__all__ = ["Mode", "Peaks", "TooManyPeaks", "find_peaks"]
