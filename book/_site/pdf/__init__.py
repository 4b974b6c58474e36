"""The whole book as one PDF, printed from the pages that a build has just made.

`document.py` joins them into one, and `__main__.py` prints that. Sphinx's singlehtml builder is
not used: it would repeat anchors such as `#exercises`, and send their links to the wrong chapter.
"""
