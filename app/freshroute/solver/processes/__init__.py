"""Child processes, which load OR-Tools and Numba away from Qt and can always be ended."""
