"""What wheels and sdists need of a project's Sass, whichever backend builds them.

A backend describes its `layout`, and `distribution` answers with the files to add and to leave out.
`sdist` finds the sources that must go along. With no backend to ask, `packages` guesses the layout.
"""
