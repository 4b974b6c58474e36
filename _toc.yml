format: jb-book
root: book/index
parts:
  - caption: "Part one: the paper"
    chapters:
      - file: book/paper-map
      - file: book/0-primer
      - file: book/1-introduction
      - file: book/2a-matrices
      - file: book/2b-polynomials
      - file: book/3-systems
      - file: book/4a-companion-form
      - file: book/4b-companion-polynomial
      - file: book/5-problem
      - file: book/6-coefficient-matching
      - file: book/7-ackermann
      - file: book/8-conclusion
      - file: book/one-page
  - caption: The evidence
    chapters:
      - file: book/checks-1-report
      - file: book/checks-2-exact
      - file: book/checks-3-proofs
  - caption: "Part two: beyond the paper"
    chapters:
      - file: book/more-1-every-target
      - file: book/more-1a-firm-poles
      - file: book/more-2-many-gains
      - file: book/more-3-observers
      - file: book/more-3a-block-forms
      - file: book/more-4-resonators
  - caption: Reference
    chapters:
      - file: book/your-own-plant
      - file: book/glossary
      - file: book/api
      - file: book/benchmarks
      - file: book/building
      - file: book/bibliography
