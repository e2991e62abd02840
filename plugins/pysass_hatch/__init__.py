"""The Hatchling plugin. Hatchling finds `hook.py` through its entry point."""
