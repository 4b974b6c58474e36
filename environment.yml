# For `conda env create`. A test keeps this in step with pyproject.toml, and with .binder/.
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
  - nbval>=0.11
  - pytest>=8
  - pip
  - pip:
      - control>=0.10.2
      - jupyter-book>=1.0,<2
      - jupyterlab-myst>=2.4
      - numpy-quaternion>=2024.0.13
      - plotly>=7.2
      - python-flint>=0.7
      - sphinx-mathjax-offline>=0.0.2
      - -e .[test] # qpp, and the libraries that its tests compare it with
