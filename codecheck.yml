---
# What a checker regenerates. No CODECHECK has been done, so there is no certificate.
# Run `python3 run.py`, then `.venv/bin/python -m qpp verify --json > _build/verify.json`.
version: https://codecheck.org.uk/spec/config/1.0/
paper:
  title: Quaternionic Pole Placement via Companion Forms and the Ackermann Formula
  authors:
    - name: Michael Sebek
  reference: https://arxiv.org/abs/2509.21425
manifest:
  - file: _build/verify.json
    comment: All 37 printed results, each with its printed and its recomputed value
  - file: _build/html/book/checks-1-report.html
    comment: The same results as a table, and whether each statement is proved or tested
  - file: _build/html/book/4a-companion-form.html
    comment: Example 1, equations (10) to (15)
  - file: _build/html/book/6-coefficient-matching.html
    comment: Example 2(a) to 2(c), equations (22) to (26)
  - file: _build/html/book/7-ackermann.html
    comment: Remark 8, and Example 3(a) to 3(c)
  - file: _build/html/book/checks-2-exact.html
    comment: All the examples again, in exact rational arithmetic, and the proofs for up to six states
  - file: _build/html/book/checks-3-proofs.html
    comment: The statements that `python3 run.py prove` checks in Lean, for every number of states
