"""The CNG reducer's pages and reports."""
