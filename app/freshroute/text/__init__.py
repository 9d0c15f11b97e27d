"""Numbers, clock times, durations and dates: read and shown in one place."""
