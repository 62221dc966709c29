"""Plots and printable reports. Private."""
