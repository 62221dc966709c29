"""What the coloured-marker systems share: finding, labelling, bridging and showing markers."""
