"""A matrix, typed or pasted from another program. Each of its entries is a sum.

`_brackets` and `_display` read the two layouts, `_rows` and `_seams` find the entries of both, and
`_lookalikes` refuses what fits the grammar but may mean something else.
"""
