"""The compiled neighbourhood search. Kernels allocate nothing: all their memory is in one `Workspace`."""
