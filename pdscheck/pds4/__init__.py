"""PDS4: labels read into the layout model, XSD and Schematron."""
