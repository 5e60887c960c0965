"""The link to the flight application: frames, packets and what carries them."""
