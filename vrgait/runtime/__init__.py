"""Runs a session: joins camera, engine, screen and log, and keeps the threads and clocks."""
