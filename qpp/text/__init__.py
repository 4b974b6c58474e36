"""Text in and text out, on plain component arrays. It needs nothing else in qpp.

`_format` writes text. The other files are the reader, best read in this order:

    _read      the principles, and which kind of text this is
    _spelling  one spelling for each symbol
    _pieces    pieces of text that know their place, and errors that name it
    _sums      one quaternion or polynomial
    _python    Python's complex numbers, whose j is i
    pasted/    a matrix, typed or pasted from another program
"""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Parts: TypeAlias = NDArray[Any]  # the last axis holds the components (1, i, j, k)
