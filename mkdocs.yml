site_name: regionco2
# make docs gathers the pages here, with the bundled tables that they link to.
docs_dir: build/pages
site_dir: site
use_directory_urls: false
exclude_docs: |
  /regionco2/**
  !/regionco2/CREDITS.md
  !/regionco2/**/*.csv
theme:
  name: readthedocs
  highlightjs: false
extra_css: [docs/site.css]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            show_source: false
            separate_signature: true
            show_root_heading: true
            show_root_full_path: false
validation:
  not_found: warn
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Start: README.md
  - Use:
      - Tutorial: docs/tutorial.md
      - docs/report.md
      - docs/findings.md
      - docs/pinto.md
      - docs/scenarios.md
      - docs/limits.md
  - Em português:
      - Início: README.pt-BR.md
      - O aplicativo: docs/app.pt-BR.md
  - Look up:
      - docs/reference.md
      - docs/api.md
      - docs/formats.md
      - docs/trace.md
      - docs/data.md
      - docs/glossary.md
      - regionco2/CREDITS.md
  - Method:
      - docs/method.md
      - docs/evidence.md
      - docs/national.md
      - docs/validation.md
  - Develop:
      - docs/plugins.md
      - docs/architecture.md
      - docs/performance.md
