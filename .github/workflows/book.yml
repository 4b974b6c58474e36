name: Test and publish

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      # This builds the book and its PDF for this repository, and checks that very folder.
      # The proofs and the newest Python have jobs of their own, below.
      - run: .ci/run tests other_systems minimum_versions browser
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  # The pages say that the theorems are proved, so publishing waits for this too.
  proofs:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: .ci/run proofs

  # The README's commands, on the other Pythons and systems. Publishing does not wait for these.
  readme:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-latest, python: "3.14" }
          - { system: windows-latest, python: "3.12" }
          - { system: macos-latest, python: "3.13" }
    runs-on: ${{ matrix.system }}
    env:
      MPLBACKEND: Agg
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: constraints.txt
      - run: python run.py test
      - run: python run.py

  publish:
    if: github.event_name == 'push'
    needs: [linux, proofs]
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
