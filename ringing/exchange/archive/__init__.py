"""Everything in a scheme as one zip file, which restores into any installation."""
