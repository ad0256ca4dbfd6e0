"""The main window: its tabs, pickers, menus and files."""
