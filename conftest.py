import os

import numpy as np
import pytest

import qpp
from book._site.execution.environment import prepare_for_kernels

# Only the chapters are tests. The modules beside them need extras that the tests do not.
collect_ignore_glob = ["book/*.py"]

BLAS_THREADS = ["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"]


def pytest_configure(config):
    prepare_for_kernels()
    if config.getoption("numprocesses", default=None):
        # Each core has a worker already, and threads of their own would make them all wait.
        os.environ.update(dict.fromkeys(BLAS_THREADS, "1"))


@pytest.fixture(autouse=True)
def _names_for_doctests(doctest_namespace):
    doctest_namespace.update(np=np, qpp=qpp)
