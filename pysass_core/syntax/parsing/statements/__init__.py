"""The grammar of rules and declarations."""
