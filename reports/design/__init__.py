"""The Design tab: sweeps, sizes, prices and uncertainty."""
