"""Turns the syntax tree into runnable nodes, settling whatever is the same on every run."""
