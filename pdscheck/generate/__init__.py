"""Write labels, and prove them by reading them back."""
