"""The spacecraft-bus simulator. Private: its interface is the command line."""

# The entry points that add subcommands: a summary, and a module, which is slow to import.
COMMAND = ("run the flight application on a simulated spacecraft", "firmware_sim.cli")
XTCE_EXPORT = ("every command and report, for a ground system", "firmware_sim.ground_system.xtce")
