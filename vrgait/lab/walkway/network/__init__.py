"""Nodes that each serve one sensor, and the hub that leads them, over Lab Streaming Layer."""
