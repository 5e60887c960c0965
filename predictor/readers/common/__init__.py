"""What several readers share: bytes, lines, keywords, tables and rows of states."""
