"""From camera frames to foot poses. Pure and private."""
