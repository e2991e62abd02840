"""`--modules`: converts `@import` to `@use`, and proves that the CSS stays the same.

An example, before and after:

    main.scss    $gap: 2px;                    @use "variables";
                 @import "a", "b";             @use "a";
                                               @use "b";

    _a.scss      .a { margin: $gap; }          @use "variables";
                                               .a { margin: variables.$gap; }

    _b.scss      .b { @extend .a; }            @use "a";
                                               .b { @extend .a; }

    _variables.scss (new)                      $gap: 2px;

`converter.py` takes it through these steps, on a *draft* of the text (`drafts.py`):

1. Run it. `tracing.py` records which file each import loaded, and what CSS each statement wrote.
   `files.py` cuts each file into its top-level statements, and `mentions.py` finds their names.
2. Bind the names. `walk.py` follows the imports in order, and fills in `graph.py`: the `$gap` of
   _a.scss is the one that main.scss declares. `needs.py` concludes that _a.scss *needs* main.scss.
3. Remove obstacles, while all is still `@import`. A module cannot use the file that loads it, so
   `splitting.py` moves `$gap` into a new file (`partials.py`). `reordering.py`, `frameworks.py` and
   `css_imports.py` make other such moves. After each move, go back to step 1.
4. Plan. `placement.py` decides how the CSS gets to its place: here _b.scss must use _a.scss, or its
   `@extend` would not reach `.a`. `plan.py` decides what each file uses and forwards.
5. Write. `rendering.py` writes the rules, and `qualifying.py` the namespaces that `naming.py`
   chooses. `wrapping.py` puts CSS into a mixin, and `repeating.py` repeats an `@extend`.
6. Prove. `proof.py` compiles the draft. If the CSS is the same, the draft is adopted.

Any step may find a *tangle*: files that cannot be separate modules. `choices.py` then notes that
their imports *stay*, with the reason for the report, and all begins again. A failed proof first
tries another placement. Every failed attempt adds to the choices, so the search ends.

Nothing here writes to the disk. The entries and their texts are in `../fixing/workspace.py`.
"""
