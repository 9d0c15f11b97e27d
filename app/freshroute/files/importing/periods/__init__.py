"""Places a file's dates, weeks and months in the periods of a case."""
