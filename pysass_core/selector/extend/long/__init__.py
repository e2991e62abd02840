"""Selectors that `@extend` has made long, held so that they grow in step with the job."""
