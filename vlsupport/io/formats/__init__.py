"""The benchmark formats of the field, each recognised by its content and turned into a problem's ordinary tables."""
