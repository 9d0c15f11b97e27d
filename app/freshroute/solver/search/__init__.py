"""What a worker process does: it steers the compiled kernels and the models."""
