"""The models, built from a few shapes when a screen opens."""
