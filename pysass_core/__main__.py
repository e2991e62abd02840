"""`python -m pysass_core` is the `pysass` command."""

from pysass_core.cli import main

if __name__ == "__main__":
    main()
