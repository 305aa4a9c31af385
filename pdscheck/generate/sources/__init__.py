"""Make a draft of each kind of source: bare data files, and products that have a label."""
