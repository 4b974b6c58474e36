"""Sections III to VII: analysis, the companion forms, the theorems, and the check of a loop."""
