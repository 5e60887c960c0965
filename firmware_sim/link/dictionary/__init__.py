"""The data of every command and report. The link packs and reads by it, and XTCE is made of it."""
