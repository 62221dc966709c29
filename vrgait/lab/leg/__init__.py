"""Seven coloured markers on one leg, seen by one depth camera (Kosesoy and Oz 2021)."""
