# Binder reads this in place of ../environment.yml, and needs no tests. With `-e .` in it, Binder
# would install everything again after each commit, so postBuild installs qpp.
name: qpp
channels:
  - conda-forge
dependencies:
  - python=3.11
  - matplotlib-base>=3.10 # plain matplotlib would bring Qt
  - numpy>=2.0
  - scipy>=1.15
  - ipykernel>=6.29
  - jupyterlab>=4.2
  - sympy>=1.13
  - pip
  - pip:
      - control>=0.10.2
      - jupyter-book>=1.0,<2
      - jupyterlab-myst>=2.4
      - numpy-quaternion>=2024.0.13
      - plotly>=7.2
      - python-flint>=0.7
      - sphinx-mathjax-offline>=0.0.2
