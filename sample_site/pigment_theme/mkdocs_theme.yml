static_templates: [404.html]

# Sites that enable the pysass plugin compile these again, with their own variables and partials.
pysass: [css/theme.scss]
