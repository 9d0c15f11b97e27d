"""The pages on which a case is typed: spreadsheet-like tables and their dialogs."""
