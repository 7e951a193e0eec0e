- id: exactbounds
  name: exactbounds
  description: Check the numbers in LaTeX manuscripts
  language: python
  entry: exactbounds check
  # A changed chapter is checked through its main file, which has its macros and definitions.
  args: [--scan, .]
  pass_filenames: false
  files: \.(tex|ltx|latex|sty|cls)$
