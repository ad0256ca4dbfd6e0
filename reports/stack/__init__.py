"""The stack test: its plan, its calculation, its verdict, its history and the emissions report."""
