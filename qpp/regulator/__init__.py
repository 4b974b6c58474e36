"""Beyond the paper: `lqr`, its weights, and the Riccati equation."""
