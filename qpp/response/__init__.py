"""Beyond the paper: `simulate` and `expm`."""
