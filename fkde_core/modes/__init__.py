"""Which peaks there are, and which to believe.

scan → turning → significance → peaks; and to judge them further: bootstrap, scale_space, dip.
"""

from .peaks import Mode, Peaks, find_peaks
from .scan import TooManyPeaks

__all__ = ["Mode", "Peaks", "TooManyPeaks", "find_peaks"]
