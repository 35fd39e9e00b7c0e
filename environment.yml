# Mirrors the dependencies in pyproject.toml; a test keeps the two in step.
name: fishery-workbench
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - fonttools>=4.50
  - ipykernel>=6.29
  - ipywidgets>=8.1
  - jinja2>=3.1
  - jupyter_client>=8.6
  - jupyterlab>=4.2
  - llvmlite>=0.44
  - markdown-it-py>=3.0
  - matplotlib>=3.10
  - mdit-py-plugins>=0.4
  - nbclient>=0.10
  - nbformat>=5.10
  - networkx>=3.3
  - numba>=0.61
  - numpy>=2.0
  - odfpy>=1.4
  - openpyxl>=3.1
  - packaging>=23
  - pandas>=2.2
  - pillow>=10.0
  - psutil>=5.9
  - pygments>=2.17
  - scipy>=1.15
  - statsmodels>=0.14.5
  - tqdm>=4.66
  - xlrd>=2.0
  - pip
  - pip:
      - latex2mathml>=3.77
      - pmdarima>=2.1
      - scikit-fuzzy>=0.5
      - ziamath>=0.12
      - --editable .
