"""The game loop, which owns threads and clocks and wires the stages together. Private."""
