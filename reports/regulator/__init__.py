"""The pages and the report of the Regulator tab."""
