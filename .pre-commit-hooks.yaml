- id: pyimport
  name: pyimport
  description: Finds the imports that would fail, without running the code
  entry: pyimport check
  language: node
  # Deleting or renaming a file breaks importers that aren't staged, and pre-commit never lists deleted files.
  pass_filenames: false
  always_run: true
