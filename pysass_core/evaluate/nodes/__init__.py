"""What lowering makes: small objects with a `run` method, for expressions and statements."""
