"""The command's exit statuses, which are a public interface."""

SUCCESS = 0
BROKEN_RULE = 1
BAD_INPUT = 2
NO_PLAN = 3
INTERRUPTED = 130
