"""The helpers of the package `libsass` for folders, setuptools and WSGI, over pysass."""
