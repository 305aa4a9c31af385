"""Files that describe themselves: FITS, CSV, PDF, images and sound."""
