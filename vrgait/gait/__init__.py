"""Events, strides, crossings, summaries and agreement. Pure and private."""
