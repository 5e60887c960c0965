"""The world around the flight computer. It shares no propagation or shadow code with it."""
