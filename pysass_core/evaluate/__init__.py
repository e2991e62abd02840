"""Lowers the syntax tree to runnable nodes and runs them: scopes, calls, modules."""
