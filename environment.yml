name: vlsupport
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - defusedxml>=0.7
  - folium>=0.19
  - ipykernel>=6.29
  - ipywidgets>=8.1
  - joblib>=1.4
  - jupyterlab>=4.4
  - matplotlib>=3.10
  - nbformat>=5.10
  - nbval>=0.11
  - networkx>=3.4
  - openpyxl>=3.1
  - pandas>=3.0
  - papermill>=2.7
  - pooch>=1.8
  - scipy>=1.15
  - tqdm>=4.67
  - typer>=0.20
  - pip
  - pip:
      - highspy>=1.16
      - matplotlib-fontja>=1.1
      - numba>=0.68
      - numpy>=2.2
      - vrplib>=2.2
      - --editable .
