"""Builds of a whole project: the configuration, its entries, compiling, caching and writing.

Nothing is imported here, so that each caller pays only for the modules it uses. A build is:

    config = find_config(Path.cwd())                  # config.py; raises ProjectError
    plan = plan_build(config)                         # entries.py
    for outcome in Builder().compile(config, plan.entries):        # build.py
        if outcome.error is None:
            for path, text in outcome.files(config).items():       # outcome.py
                write_if_changed(path, text)                       # output.py

config.py
    `read_config(pyproject, host)` gives a `Config`, or None without a `[tool.pysass]` table;
    `find_config(folder, host)` takes the nearest file that has one. `host` is None for the command,
    or "setuptools", "hatch" or "mkdocs". `Config(root, host)` holds the defaults alone.
    `config.with_options(options, file, keys)` lays snake_case options, from mkdocs.yml say, over
    it. A `Config` has `root`, `file`, `settings`, `targets`, `cache_dir` and `cache_busting`.
settings.py
    `Settings`: the options that apply to one stylesheet; `options` holds the API's keywords.
problems.py
    `ProjectError`, whose `problems` are messages that each name a file, a line and a key.
entries.py
    `plan_build(config, packages)` gives a `Plan`: `entries` for the targets, or without any for
    the project's packages; `problems`, to be reported beside the errors of the entries; and the
    `folders` in which a new entry may appear. An `Entry` has `source`, `output`, `settings` and
    `overlays`. For MkDocs, `output` is relative to the site, and `plan_build` gives the targets
    alone: add to them with `plan.add(entry)` or `plan.add_folder(source, output, settings)`.
build.py
    `Builder.compile(config, entries)` gives an `Outcome` for each entry, in order, and neither
    prints, writes outputs nor raises for a broken entry. Keep the builder while watching or
    serving: it holds parsed stylesheets and results, also across a change of configuration.
outcome.py
    `Outcome`: `entry`, `css`, `source_map`, `warnings`, `error`, `seconds`, `cached`, and `trail`
    (the files read and looked for). `files(config)` is what to write: the map, then the CSS.
output.py
    `write_if_changed`, `is_current`, `error_css` and `attach_source_map`. It stands alone.
"""
