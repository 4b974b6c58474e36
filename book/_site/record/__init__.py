"""Which version, commit and libraries made the pages, for the report and the foot of each page."""
