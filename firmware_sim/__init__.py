"""The spacecraft-bus simulator. Private: its interface is `eclipse-predictor simulate`."""

# The entry point that adds the subcommand: its summary, and its module, which is slow to import.
COMMAND = ("run the flight application on a simulated spacecraft", "firmware_sim.cli")
