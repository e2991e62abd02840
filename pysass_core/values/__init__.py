"""The values of SassScript, their operators and how they print. All are immutable."""
