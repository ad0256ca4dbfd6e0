"""Results as words, tables, charts and drawings, for the window, Excel and PDF alike."""
