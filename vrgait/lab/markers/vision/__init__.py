"""From pictures to named markers: spots of a colour, their labels, and the labels drawn in."""
