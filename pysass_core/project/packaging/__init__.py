"""What wheels and sdists need of a project's Sass."""
