"""The MkDocs plugin. `plugins: [pysass]` finds `plugin.PysassPlugin` through its entry point."""
