"""Joint kinematics from coloured markers.

There are two systems, `leg` and `webcams`. Each takes pictures through `vision` to `Trajectories`,
measures those with the modules of this folder, and writes them through `output`. `sim` films a
known body for both.
"""
