site_name: spacy_srparse
# The whole checkout, so that links to the README and the model card work both here and in the repository.
docs_dir: .
site_dir: build/site
exclude_docs: |
  *
  !/README.md
  !/docs/**
  !/spacy_srparse/models/README.md
plugins:
  - search
  - same-dir
validation:
  absolute_links: warn
  anchors: warn
  unrecognized_links: warn
