"""The 66 kinematic quantities of one leg with seven markers (Kosesoy and Oz 2021).

A `Leg` comes `from_camera` or `from_file`; `analysis` and `results` serve both.
"""
