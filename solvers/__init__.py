"""The physics: a package per model. What each lists in `__all__` is the public interface."""
