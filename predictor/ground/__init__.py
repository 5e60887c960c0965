"""What the ground does for the spacecraft: frames, SGP4, fitting and packing tables. Private."""
