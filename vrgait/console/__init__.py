"""The therapist's web page. Private."""
