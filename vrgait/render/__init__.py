"""The patient's picture and sound. Private."""
