"""Records passed between stages, geometry, filters and errors. Pure and private."""
