"""Rules on the layout model, which serve both standards."""
