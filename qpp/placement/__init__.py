"""Beyond the paper: `place` and `place_observer`, with all their numerics."""
