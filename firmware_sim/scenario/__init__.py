"""What is flown: the fields of a scenario, its TOML file, and the scenarios that are shipped."""
