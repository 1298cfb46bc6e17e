"""Which modes there are, and which to believe. docs/modes.md follows the same steps.

The modes of the data: stretch → valleys → tree (step 3) → cuts (step 4) → places and groups
(step 5). Then patterns and own_curves describe them, and dip is a second opinion. Steps 1 and 2,
the recording and the scale, are in `values`, with the constants.

The peaks of one curve: scan → turning → significance → peaks, and scale_space over many curves.
Its highest-density region is in region.
"""

from .peaks import Mode, Peaks, find_peaks
from .scan import TooManyPeaks

__all__ = ["Mode", "Peaks", "TooManyPeaks", "find_peaks"]
