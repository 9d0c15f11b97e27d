"""Plans a range of products: the kernels route their room as one, and each stop's goods and the lots follow."""
