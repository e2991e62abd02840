"""The module system: loading, configuring and forwarding, and joining the modules' CSS."""
