"""`[tool.pysass.npm]`: packages from an npm registry, fetched with neither Node nor npm.

`pins` checks the rows. `fetching` looks for each package in the project and its `workspace`, then
in the user's `store`. Failing that, it asks the `registry` that `npmrc` names, and `archive`
unpacks the answer.
"""
