"""Our results beside published and outside figures: one module per model."""
