"""The application, its main window and menus."""
