"""What the ground does for the spacecraft: time scales, frames, fitting and packing. Private."""
