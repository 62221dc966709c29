"""Several Kinects as one markerless gait system (Müller et al. 2017, Rodrigues et al. 2019)."""
