site_name: pysass
site_description: A complete Sass compiler in Python.

theme:
  name: material
  font: false  # the site loads nothing from other servers
  icon:
    logo: material/palette-swatch-variant
  features: [content.code.copy, navigation.footer, navigation.sections]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: custom
      accent: custom
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: custom
      accent: custom

plugins:
  - search
  - pysass:
      style: compressed

extra_css: [styles/manual.scss]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true

validation:
  anchors: warn
  omitted_files: warn

nav:
  - Home: index.md
  - Guides:
      - A package: packaging.md
      - MkDocs: mkdocs.md
      - Sphinx: sphinx.md
      - Django: django.md
      - Flask or FastAPI: web.md
      - Moving from Node: node.md
      - Moving from LibSass: libsass.md
      - Moving to modules: modules.md
  - Reference:
      - Configuration: configuration.md
      - Build backends: backends.md
      - npm packages: npm.md
      - Bundling and prefixes: bundling.md
      - Hashed names and copies: assets.md
      - Post-processing: postprocess.md
      - Python in a build: python.md
      - Live styles: live.md
      - The command: command.md
      - Fixing deprecations: fixing.md
      - The Python API: api.md
      - Writing a plugin: plugins.md
  - The compiler:
      - The language: language.md
      - Language levels: levels.md
      - The LibSass level: libsass-level.md
      - Compatibility: compatibility.md
      - Limits: limits.md
      - Performance: performance.md
  - Contributing:
      - Architecture: architecture.md
      - Development: development.md
