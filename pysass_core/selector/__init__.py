"""Selectors: their model, parsing, nesting, comparison, unification and `@extend`.

What superselectors, unification, weaving and `@extend` must give was worked out by the authors of
Sass, chiefly Natalie Weizenbaum, with Chris Eppstein; `spec/at-rules/extend.md` in the language's
specification describes it. Where that leaves a choice, such as the order of the results, this
package makes the one that Dart Sass's output shows.

A style rule's selector (`rule`) is only text where `plain` can manage. Otherwise it is made of the
objects of `simple` and `model`, by `parser` and `nesting`. On those objects, each of these builds
on the ones before it:

    superselector   whether one selector matches all that another does
    unify           one compound selector that means two
    weave           the complex selectors that mean two or more
    extend/         `@extend`, which the evaluator reaches through `store`
"""
