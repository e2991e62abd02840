site_name: Pigment
site_description: A sample MkDocs theme whose palette is computed from one colour.
copyright: A sample site for pysass, the Sass compiler in Python.

# The theme is used straight from its folder. Once it is installed, `theme: pigment` is enough.
theme:
  name: null
  custom_dir: pigment_theme
  static_templates: [404.html]

plugins: [pysass]

extra_css: [css/showcase.sass]

nav:
  - Home: index.md
  - Palette: palette.md
  - The Sass: sass.md
  - Restyle: restyle.md

markdown_extensions:
  - admonition
  - attr_list
  - md_in_html
  - toc:
      permalink: "#"
