"""An exhaust line drawn, broken down and checked."""
