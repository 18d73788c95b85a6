"""What can be learned from fitted models: comparisons, averages, bootstraps and functions."""
