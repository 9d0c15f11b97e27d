"""Words, numbers, clock times, durations and dates: read, translated and shown in one place."""
