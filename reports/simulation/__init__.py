"""The Simulation tab: one engine on its existing and its modified line."""
