"""One widget for each kind of block in `reports.blocks`. They update in place, which keeps an edit quick."""
