"""`--fix`: rewrites deprecated Sass, and proves that the CSS stays the same.

1. `baseline.py` compiles each entry, and keeps its CSS and its deprecation warnings. A warning
   carries its own replacement (`source/fixes.py`). `unrun.py` gets those of code that never ran.
2. `edits.py` turns a replacement into an edit, with what `syntax_index.py` knows of the file.
3. `rewrite.py` applies the edits, and `fixer.py` keeps those after which the CSS is the same.
4. `sources.py` says which files are the project's own, and gives their new bytes.

`workspace.py` holds the baselines and sources, which `--modules` (`../converting/`) shares.
"""
