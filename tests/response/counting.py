"""A limit on how often `simulate` may call an input."""

import itertools


def counted(function, limit):
    """The function, but it fails the test once it has been called too often."""
    calls = itertools.count()

    def u(time):
        assert next(calls) < limit
        return function(time)

    return u
