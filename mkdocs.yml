site_name: spacy_srparse
# The whole checkout, so that links to the README, the examples and the model card work here too.
docs_dir: .
site_dir: build/site
exclude_docs: |
  *
  !/README.md
  !/docs/**
  !/examples/*.py
  !/spacy_srparse/models/README.md
plugins:
  - search
  - same-dir
validation:
  absolute_links: warn
  anchors: warn
  unrecognized_links: warn
