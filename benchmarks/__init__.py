"""Benchmarks beside other Sass compilers. Run `python -m benchmarks --help` in the checkout."""
