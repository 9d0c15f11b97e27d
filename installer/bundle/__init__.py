"""One recipe for Windows and Linux: a private Python, the wheel and its dependencies, less what is not used."""
