"""Scenes, courses, scoring, progression and the engine's step. Pure and private."""
