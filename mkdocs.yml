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
  # The theme's own files pass through this filter too.
  !/css/**
  !/img/**
  !/js/**
  !/search/**
theme:
  name: readthedocs
  highlightjs: false  # It would be fetched from another site.
  navigation_depth: 2
extra_css:
  - docs/manual.css
plugins:
  - search
  - same-dir
validation:
  absolute_links: warn
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
nav:
  - Overview: README.md
  - Start:
      - docs/tutorial.md
      - docs/models.md
      - docs/how-it-works.md
      - docs/moving.md
  - Guides:
      - docs/trees.md
      - docs/discontinuous.md
      - docs/dependency.md
      - docs/hpsg.md
      - docs/sentences.md
      - docs/examples.md
      - docs/training.md
      - docs/scale.md
      - docs/grammars.md
  - Reference:
      - docs/api.md
      - The command: docs/cli.md
      - docs/patterns.md
      - docs/training-settings.md
      - docs/formats.md
      - docs/scoring.md
      - docs/limits.md
  - Figures:
      - docs/measurements.md
      - spacy_srparse/models/README.md
  - Contributing:
      - docs/architecture.md
