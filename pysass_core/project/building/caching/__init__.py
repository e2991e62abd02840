"""What outlasts a build on disk, and may be lost: results, what was written, a host's files."""
