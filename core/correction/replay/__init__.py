"""What the zones did, and what the baseline would have done."""
