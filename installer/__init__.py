"""Setting up, freezing and packaging StationLab."""
