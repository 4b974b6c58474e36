"""Which classes feedback can move, decided without the powers of A."""
