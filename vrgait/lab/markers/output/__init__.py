"""The tables, C3D, plots and stick figure that both marker systems write."""
