"""Find, download and cache schemas, dictionaries and the context list."""
