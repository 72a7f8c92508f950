- { name: Overview, href: ../README.md }
- name: Tutorials
  items:
    - { name: From a recording to a plot, href: tutorial-recording.md }
    - { name: From a formula to a model, href: tutorial-model.md }
- name: Using it
  items:
    - { name: Estimation, href: estimation.md }
    - { name: Arrays and bands, href: arrays.md }
    - { name: Line spectra, href: spectra.md }
    - { name: Modelling, href: modelling.md }
    - { name: Command line, href: command-line.md }
    - { name: File formats, href: formats.md }
    - { name: Studies, href: studies.md }
    - { name: Python, href: python.md }
    - { name: Octave and MATLAB, href: octave.md }
    - { name: C, href: c.md }
    - { name: Platforms, href: platforms.md }
- name: How it works
  items:
    - { name: The solver, href: solver.md }
    - { name: Kernels, href: kernels.md }
    - { name: Validation, href: validation.md }
    - { name: The paper, href: paper.md }
- { name: API reference, href: ../artifacts/api/toc.yml }
