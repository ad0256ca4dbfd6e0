"""One module per MODEL of the command line."""
