"""The arguments, message keys and reports of NASA validate."""
