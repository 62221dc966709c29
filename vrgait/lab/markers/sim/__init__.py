"""A simulated body, films of it for both marker systems, and their errors against it."""
