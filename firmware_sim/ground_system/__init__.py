"""What an operator's ground system needs: the dictionary as XTCE, a TCP port, and a ready Yamcs."""
