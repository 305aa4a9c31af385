"""PDS3: the ODL parser, and labels read into the layout model."""
