"""The manual. It is a package so that it is installed with the program, which shows it on F1."""
